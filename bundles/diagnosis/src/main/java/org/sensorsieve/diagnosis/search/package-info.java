/** A strategy picks pools, and its suspects are confirmed against trusted sensors. */
@NullMarked
package org.sensorsieve.diagnosis.search;

import org.jspecify.annotations.NullMarked;
