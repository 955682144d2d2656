/** All that is carried from one window to the next, and its stored form. */
@NullMarked
package org.sensorsieve.diagnosis.state;

import org.jspecify.annotations.NullMarked;
