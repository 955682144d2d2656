/**
 * Binds a private SLF4J 2 to the host's log. Each bundle that logs holds a copy of both; see
 * bundles/logging.bnd.
 */
@NullMarked
package org.sensorsieve.core.log.provider;

import org.jspecify.annotations.NullMarked;
