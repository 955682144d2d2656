/** A third party's strategy, source and sink, one service each. */
@NullMarked
package org.sensorsieve.itests.extension;

import org.jspecify.annotations.NullMarked;
