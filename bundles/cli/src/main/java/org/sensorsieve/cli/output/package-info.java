/** The tables, JSON, exports and report of a check. */
@NullMarked
package org.sensorsieve.cli.output;

import org.jspecify.annotations.NullMarked;
