/** Bayesian group testing: each pool is chosen from the outcomes so far. */
@NullMarked
package org.sensorsieve.bgt;

import org.jspecify.annotations.NullMarked;
