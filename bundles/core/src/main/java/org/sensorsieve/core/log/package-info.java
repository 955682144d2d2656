/** The way from our bundles into the log of whatever host they run in. */
@Export(attribute = {"sensorsieve=internal", "mandatory:=sensorsieve"})
@Version("0.1.0")
@NullMarked
package org.sensorsieve.core.log;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
