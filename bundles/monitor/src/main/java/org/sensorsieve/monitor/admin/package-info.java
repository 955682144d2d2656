/** The public API's view of a monitor, and the sinks that are given it. */
@NullMarked
package org.sensorsieve.monitor.admin;

import org.jspecify.annotations.NullMarked;
