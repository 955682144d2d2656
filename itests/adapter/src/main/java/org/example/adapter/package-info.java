/** An example: SensorSieve in a host whose tags are a Java service. */
@NullMarked
package org.example.adapter;

import org.jspecify.annotations.NullMarked;
