/**
 * Tells sensors from other tags, and vibration from levels. For our own bundles only: it may change
 * in any release.
 */
@Export(attribute = {"sensorsieve=internal", "mandatory:=sensorsieve"})
@Version("0.1.0")
@NullMarked
package org.sensorsieve.core.sort;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
