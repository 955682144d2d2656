/** Sessions with the host's servers: one for a server, whatever reads from it or writes to it. */
@NullMarked
package org.sensorsieve.opcua.session;

import org.jspecify.annotations.NullMarked;
