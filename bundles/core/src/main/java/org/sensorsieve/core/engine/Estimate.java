package org.sensorsieve.core.engine;

import org.sensorsieve.core.data.Window;

/**
 * A virtual sensor over one window, in the sensor's own unit.
 *
 * @param signal a window of one channel
 * @param uncertainty the standard deviation of its error
 */
public record Estimate(Window signal, double uncertainty) {}
