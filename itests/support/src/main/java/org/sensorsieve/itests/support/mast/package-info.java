/** A simulated structure that needs no library, so that a bundle can hold a copy. */
@NullMarked
package org.sensorsieve.itests.support.mast;

import org.jspecify.annotations.NullMarked;
