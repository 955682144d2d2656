/** What the rounds add up to, and what of it is kept for the next run. */
@NullMarked
package org.sensorsieve.cli.history;

import org.jspecify.annotations.NullMarked;
