/** Samples from an MQTT broker, and flags back to it. It uses the public API alone. */
@NullMarked
package org.sensorsieve.mqtt;

import org.jspecify.annotations.NullMarked;
