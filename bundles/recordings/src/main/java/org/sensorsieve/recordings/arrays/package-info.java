/** Finds the readings, their names and their rate among the named arrays of a file. */
@NullMarked
package org.sensorsieve.recordings.arrays;

import org.jspecify.annotations.NullMarked;
