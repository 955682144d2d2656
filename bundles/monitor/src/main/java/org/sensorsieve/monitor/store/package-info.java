/** What a monitor keeps on disk. */
@NullMarked
package org.sensorsieve.monitor.store;

import org.jspecify.annotations.NullMarked;
