/** NI TDMS. */
@NullMarked
package org.sensorsieve.recordings.tdms;

import org.jspecify.annotations.NullMarked;
