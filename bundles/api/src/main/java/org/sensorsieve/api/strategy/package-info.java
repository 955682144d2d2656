/** Group-testing strategies, which see sensor indexes and outcomes alone. */
@Export
@Version("1.0.0")
@NullMarked
package org.sensorsieve.api.strategy;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
