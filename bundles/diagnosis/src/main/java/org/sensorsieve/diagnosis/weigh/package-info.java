/** Adds each window's evidence on a zone to that of earlier windows. */
@NullMarked
package org.sensorsieve.diagnosis.weigh;

import org.jspecify.annotations.NullMarked;
