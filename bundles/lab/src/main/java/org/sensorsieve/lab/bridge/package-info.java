/** A simulated bridge: a finite-element girder under wind and traffic, read by noisy sensors. */
@NullMarked
package org.sensorsieve.lab.bridge;

import org.jspecify.annotations.NullMarked;
