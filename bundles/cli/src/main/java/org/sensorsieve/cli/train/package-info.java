/** The verb that learns a model. */
@NullMarked
package org.sensorsieve.cli.train;

import org.jspecify.annotations.NullMarked;
