/** What the monitors of one container share: services, sinks, processor time and the clock. */
@NullMarked
package org.sensorsieve.monitor.host;

import org.jspecify.annotations.NullMarked;
