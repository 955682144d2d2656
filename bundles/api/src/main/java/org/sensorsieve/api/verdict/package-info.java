/** Verdicts, and the services that publish and receive them. */
@Export
@Version("1.0.0")
@NullMarked
package org.sensorsieve.api.verdict;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
