/** The kind, size and onset that explain the evidence best. */
@NullMarked
package org.sensorsieve.diagnosis.name;

import org.jspecify.annotations.NullMarked;
