/** The paper's protocol: train on the first half of a recording, inject faults into the second. */
@NullMarked
package org.sensorsieve.lab.evaluate;

import org.jspecify.annotations.NullMarked;
