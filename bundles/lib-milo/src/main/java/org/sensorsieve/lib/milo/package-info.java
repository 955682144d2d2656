/** The life cycle of the embedded Milo. */
@NullMarked
package org.sensorsieve.lib.milo;

import org.jspecify.annotations.NullMarked;
