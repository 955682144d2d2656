/** Tables with a column for each sensor: CSV, TOA5, LVM and catman. */
@NullMarked
package org.sensorsieve.recordings.wide;

import org.jspecify.annotations.NullMarked;
