/** The verb {@code sieve probe}: the first look at a server. */
@NullMarked
package org.sensorsieve.opcua.probe;

import org.jspecify.annotations.NullMarked;
