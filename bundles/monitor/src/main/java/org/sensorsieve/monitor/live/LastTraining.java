package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.Optional;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.monitor.host.Time;

/** How the last training ended, for as long as that is news. Any thread may read it. */
final class LastTraining {
  /** The rest of the shift; the journal keeps it. */
  private static final Duration SHOWN = Duration.ofHours(8);

  private final Time time;
  private volatile Optional<Training> outcome = Optional.empty();
  private int version;
  private long endedAt;

  LastTraining(Time time) {
    this.time = time;
  }

  Optional<Training> outcome() {
    return outcome;
  }

  /** Why it came to nothing, if it did. */
  Optional<String> failure() {
    return outcome.filter(last -> last.phase() == Training.Phase.FAILED).map(Training::message);
  }

  void set(Optional<Training> ended, int activeVersion) {
    outcome = ended;
    version = activeVersion;
    endedAt = time.nanos();
  }

  /** Forgets it once it is old, or another version is active. */
  void expire(int activeVersion) {
    if (version != activeVersion || time.nanos() - endedAt > SHOWN.toNanos()) {
      outcome = Optional.empty();
    }
  }
}
