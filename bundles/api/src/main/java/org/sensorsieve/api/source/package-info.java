/** Sources of live samples. */
@Export
@Version("1.2.0")
@NullMarked
package org.sensorsieve.api.source;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
