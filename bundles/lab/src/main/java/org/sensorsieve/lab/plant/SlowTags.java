package org.sensorsieve.lab.plant;

import java.util.function.LongPredicate;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.lab.bridge.SideBySide;

/**
 * The columns of a recording that are sent only now and then.
 *
 * @param first they are the last, from this one on
 * @param logged whether they are sent with the sample of a number
 * @param omitsBlanks whether a missing sample of theirs is left out, and not sent as a failure
 */
record SlowTags(int first, LongPredicate logged, boolean omitsBlanks) {
  static SlowTags of(Recording recording) {
    if (recording instanceof Replayed) {
      return new SlowTags(0, sample -> true, true);
    }
    return recording instanceof SideBySide both
        ? new SlowTags(both.moving().sensors().size(), both::isLogged, false)
        : new SlowTags(recording.sensors().size(), sample -> true, false);
  }

  boolean omits(double value) {
    return omitsBlanks && Double.isNaN(value);
  }

  boolean has(int sensor) {
    return sensor >= first;
  }
}
