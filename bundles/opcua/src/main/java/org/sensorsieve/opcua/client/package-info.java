/** The source of samples and the write-back of flags. */
@NullMarked
package org.sensorsieve.opcua.client;

import org.jspecify.annotations.NullMarked;
