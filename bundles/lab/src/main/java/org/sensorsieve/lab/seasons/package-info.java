/** A monitor's first year on the simulated bridge, compressed. */
@NullMarked
package org.sensorsieve.lab.seasons;

import org.jspecify.annotations.NullMarked;
