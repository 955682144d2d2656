/** From a window to verdicts: screen, strategy, confirmation and hold. */
@NullMarked
package org.sensorsieve.monitor.pipeline;

import org.jspecify.annotations.NullMarked;
