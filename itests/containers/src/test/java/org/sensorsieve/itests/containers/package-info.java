/** The packaged product in Felix and Karaf. */
@NullMarked
package org.sensorsieve.itests.containers;

import org.jspecify.annotations.NullMarked;
