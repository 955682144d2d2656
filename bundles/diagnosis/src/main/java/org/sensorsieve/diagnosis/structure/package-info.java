/** Tells the weather from a change of the structure, by the frequencies of its modes. */
@NullMarked
package org.sensorsieve.diagnosis.structure;

import org.jspecify.annotations.NullMarked;
