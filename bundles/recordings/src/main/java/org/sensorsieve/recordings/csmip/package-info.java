/** Strong-motion records in the V2 format of CSMIP. */
@NullMarked
package org.sensorsieve.recordings.csmip;

import org.jspecify.annotations.NullMarked;
