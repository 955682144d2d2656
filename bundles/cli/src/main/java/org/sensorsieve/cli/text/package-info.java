/** Words and progress for a terminal. */
@NullMarked
package org.sensorsieve.cli.text;

import org.jspecify.annotations.NullMarked;
