/** The configuration keys, their defaults and their checks. */
@NullMarked
package org.sensorsieve.monitor.config;

import org.jspecify.annotations.NullMarked;
