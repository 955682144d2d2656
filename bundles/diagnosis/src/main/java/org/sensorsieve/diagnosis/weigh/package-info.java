/** Adds each window's evidence on a sensor to that of earlier windows. */
@NullMarked
package org.sensorsieve.diagnosis.weigh;

import org.jspecify.annotations.NullMarked;
