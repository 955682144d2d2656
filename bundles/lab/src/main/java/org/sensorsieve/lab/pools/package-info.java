/** Runs strategies against a simulated group test that errs at random. */
@NullMarked
package org.sensorsieve.lab.pools;

import org.jspecify.annotations.NullMarked;
