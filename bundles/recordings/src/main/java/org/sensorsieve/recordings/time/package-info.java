/** The one way from the times in a file to an even grid of samples. */
@NullMarked
package org.sensorsieve.recordings.time;

import org.jspecify.annotations.NullMarked;
