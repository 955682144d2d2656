/** What a host needs to show a monitor on its own screens, and to command it. */
@Export
@Version("1.0.0")
@NullMarked
package org.sensorsieve.api.control;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
