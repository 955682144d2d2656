/** From a window to verdicts: screen, strategy, confirmation and hold. */
@NullMarked
package org.sensorsieve.diagnosis;

import org.jspecify.annotations.NullMarked;
