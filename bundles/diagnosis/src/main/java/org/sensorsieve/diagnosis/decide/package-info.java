/** The simplest account of a zone's evidence: who is wrong, in what way, or that it cannot tell. */
@NullMarked
package org.sensorsieve.diagnosis.decide;

import org.jspecify.annotations.NullMarked;
