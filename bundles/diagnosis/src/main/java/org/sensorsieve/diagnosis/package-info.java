/** The way from a window to verdicts. Each stage has a package, and this one joins them. */
@NullMarked
package org.sensorsieve.diagnosis;

import org.jspecify.annotations.NullMarked;
