/** The Kalman group test: filters, the two statistics and their calibration. */
@NullMarked
package org.sensorsieve.kalman;

import org.jspecify.annotations.NullMarked;
