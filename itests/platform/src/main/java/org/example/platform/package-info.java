/** The services of a monitoring platform that knows nothing of SensorSieve. */
@NullMarked
package org.example.platform;

import org.jspecify.annotations.NullMarked;
