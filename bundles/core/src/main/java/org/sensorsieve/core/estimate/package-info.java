/**
 * What a zone's likelihood says of its sensors, and the simplest account of that. For our own
 * bundles only: it may change in any release.
 */
@Export(attribute = {"sensorsieve=internal", "mandatory:=sensorsieve"})
@Version("0.1.0")
@NullMarked
package org.sensorsieve.core.estimate;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
