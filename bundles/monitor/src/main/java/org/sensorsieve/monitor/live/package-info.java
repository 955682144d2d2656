/** The running monitor, as plain Java that needs no container. */
@NullMarked
package org.sensorsieve.monitor.live;

import org.jspecify.annotations.NullMarked;
