/** The Declarative Services shells of the running monitor. */
@NullMarked
package org.sensorsieve.monitor.osgi;

import org.jspecify.annotations.NullMarked;
