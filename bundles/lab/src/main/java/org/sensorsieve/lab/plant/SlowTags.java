package org.sensorsieve.lab.plant;

import java.util.function.LongPredicate;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.lab.bridge.SideBySide;

/**
 * The columns of a recording that are sent only now and then.
 *
 * @param first they are the last, from this one on
 * @param logged whether they are sent with the sample of a number
 */
record SlowTags(int first, LongPredicate logged) {
  static SlowTags of(Recording recording) {
    return recording instanceof SideBySide both
        ? new SlowTags(both.moving().sensors().size(), both::isLogged)
        : new SlowTags(recording.sensors().size(), sample -> true);
  }

  boolean has(int sensor) {
    return sensor >= first;
  }
}
