/** The verbs that start a Felix container: {@code demo} and {@code run}. */
@NullMarked
package org.sensorsieve.launcher;

import org.jspecify.annotations.NullMarked;
