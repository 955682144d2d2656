/** What needs no model: missing, stuck, clipped or jumping sensors, and steps in a level. */
@NullMarked
package org.sensorsieve.diagnosis.screen;

import org.jspecify.annotations.NullMarked;
