/** A host's own OPC UA client, which shares a container with ours. */
@NullMarked
package org.sensorsieve.itests.neighbour;

import org.jspecify.annotations.NullMarked;
