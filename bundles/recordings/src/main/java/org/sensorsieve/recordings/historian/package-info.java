/** Tables with a row for each tag and time. */
@NullMarked
package org.sensorsieve.recordings.historian;

import org.jspecify.annotations.NullMarked;
