/** Gives samples usable times, whatever a server stamps them with. No threads and no clock. */
@NullMarked
package org.sensorsieve.opcua.clock;

import org.jspecify.annotations.NullMarked;
