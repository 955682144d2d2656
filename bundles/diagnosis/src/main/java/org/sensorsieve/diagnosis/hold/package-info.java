/** On-delay and off-delay. */
@NullMarked
package org.sensorsieve.diagnosis.hold;

import org.jspecify.annotations.NullMarked;
