/** The self-contained report on a checked file. It needs no servlet API. */
@NullMarked
package org.sensorsieve.hmi.report;

import org.jspecify.annotations.NullMarked;
