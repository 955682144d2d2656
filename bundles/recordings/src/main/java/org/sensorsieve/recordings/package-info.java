/** Reads recordings from the files that loggers, historians and spreadsheets write. */
@NullMarked
package org.sensorsieve.recordings;

import org.jspecify.annotations.NullMarked;
