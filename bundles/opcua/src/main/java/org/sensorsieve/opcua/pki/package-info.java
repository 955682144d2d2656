/** Certificates and trust lists. */
@NullMarked
package org.sensorsieve.opcua.pki;

import org.jspecify.annotations.NullMarked;
