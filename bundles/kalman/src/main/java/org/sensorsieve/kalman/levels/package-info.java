/** The group test of slow tags, whose levels are the measurement. */
@NullMarked
package org.sensorsieve.kalman.levels;

import org.jspecify.annotations.NullMarked;
