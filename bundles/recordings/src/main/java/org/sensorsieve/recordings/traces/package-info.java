/** The text formats of seismology, which have a block for each channel. */
@NullMarked
package org.sensorsieve.recordings.traces;

import org.jspecify.annotations.NullMarked;
