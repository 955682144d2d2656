/** The {@code sieve:} commands of the Gogo and Karaf shells. */
@NullMarked
package org.sensorsieve.cli.shell;

import org.jspecify.annotations.NullMarked;
