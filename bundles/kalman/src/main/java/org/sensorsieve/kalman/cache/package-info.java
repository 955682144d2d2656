/** What is costly to make, kept in bounded memory. */
@NullMarked
package org.sensorsieve.kalman.cache;

import org.jspecify.annotations.NullMarked;
