/** A plant: an OPC UA server on loopback that plays the simulated bridge or a recording. */
@NullMarked
package org.sensorsieve.lab.plant;

import org.jspecify.annotations.NullMarked;
