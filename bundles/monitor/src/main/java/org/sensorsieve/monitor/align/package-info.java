/** From samples as they arrive to windows on one grid of source time. */
@NullMarked
package org.sensorsieve.monitor.align;

import org.jspecify.annotations.NullMarked;
