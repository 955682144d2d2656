/**
 * Training that doubts its data: finds the spans in which a sensor was wrong, and leaves them out.
 */
@NullMarked
package org.sensorsieve.diagnosis.vet;

import org.jspecify.annotations.NullMarked;
