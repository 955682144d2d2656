/** Injects sensor faults into windows and live streams. */
@NullMarked
package org.sensorsieve.lab.fault;

import org.jspecify.annotations.NullMarked;
