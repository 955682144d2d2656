/** Learns state-space models from healthy recordings, and stores them. */
@NullMarked
package org.sensorsieve.model;

import org.jspecify.annotations.NullMarked;
