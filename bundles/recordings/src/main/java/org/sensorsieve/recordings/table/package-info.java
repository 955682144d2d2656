/** Delimited text: its rows, its header and what its columns hold. */
@NullMarked
package org.sensorsieve.recordings.table;

import org.jspecify.annotations.NullMarked;
