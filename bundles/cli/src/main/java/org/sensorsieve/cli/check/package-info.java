/** The verb that runs a history through the pipeline. */
@NullMarked
package org.sensorsieve.cli.check;

import org.jspecify.annotations.NullMarked;
