/** The rivals of group testing, as strategies. */
@NullMarked
package org.sensorsieve.lab.baseline;

import org.jspecify.annotations.NullMarked;
