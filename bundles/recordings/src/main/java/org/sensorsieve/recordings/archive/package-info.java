/** Finds the recordings among many files: in zips, and in sets of one file for each channel. */
@NullMarked
package org.sensorsieve.recordings.archive;

import org.jspecify.annotations.NullMarked;
