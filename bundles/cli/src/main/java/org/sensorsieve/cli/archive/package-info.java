/** From the paths on a command line to one history of windows. */
@NullMarked
package org.sensorsieve.cli.archive;

import org.jspecify.annotations.NullMarked;
