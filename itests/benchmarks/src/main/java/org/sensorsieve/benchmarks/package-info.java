/** Measures speed and memory on the simulated bridge, with the peers in the same run. */
@NullMarked
package org.sensorsieve.benchmarks;

import org.jspecify.annotations.NullMarked;
