/** What the integration tests share. */
@NullMarked
package org.sensorsieve.itests.support;

import org.jspecify.annotations.NullMarked;
