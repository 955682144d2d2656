/** Universal Files, datasets 58 and 58b. */
@NullMarked
package org.sensorsieve.recordings.uff;

import org.jspecify.annotations.NullMarked;
