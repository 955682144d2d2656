/** MATLAB files of version 5 to 7. */
@NullMarked
package org.sensorsieve.recordings.matlab;

import org.jspecify.annotations.NullMarked;
