/** The server with fault tags and alarms. */
@NullMarked
package org.sensorsieve.opcua.server;

import org.jspecify.annotations.NullMarked;
