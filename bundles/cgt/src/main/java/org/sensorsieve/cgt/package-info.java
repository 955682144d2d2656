/** Combinatorial group testing: all pools are fixed before any is tested. */
@NullMarked
package org.sensorsieve.cgt;

import org.jspecify.annotations.NullMarked;
