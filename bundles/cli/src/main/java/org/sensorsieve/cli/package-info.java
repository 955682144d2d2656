/** The {@code sieve} command line. */
@NullMarked
package org.sensorsieve.cli;

import org.jspecify.annotations.NullMarked;
