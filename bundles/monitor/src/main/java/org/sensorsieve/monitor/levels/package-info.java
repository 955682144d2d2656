/** Slow tags: their stamped values as they came, sorted into groups and cut into rows on demand. */
@NullMarked
package org.sensorsieve.monitor.levels;

import org.jspecify.annotations.NullMarked;
