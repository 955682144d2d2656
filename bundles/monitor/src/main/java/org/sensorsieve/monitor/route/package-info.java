/** Sends each of a source's tags its way: to the grid of its rate, or to the logs of slow tags. */
@NullMarked
package org.sensorsieve.monitor.route;

import org.jspecify.annotations.NullMarked;
