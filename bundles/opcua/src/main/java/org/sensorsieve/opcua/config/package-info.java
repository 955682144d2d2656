/** Reading of configuration keys and secrets. */
@NullMarked
package org.sensorsieve.opcua.config;

import org.jspecify.annotations.NullMarked;
