/** Makes a recording of the channels of a file that stores each by itself. */
@NullMarked
package org.sensorsieve.recordings.channels;

import org.jspecify.annotations.NullMarked;
