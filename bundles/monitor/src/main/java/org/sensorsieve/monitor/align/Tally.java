package org.sensorsieve.monitor.align;

import java.util.Optional;
import java.util.function.BiConsumer;

/** What became of the samples since the last poll. */
final class Tally {
  /** So many samples tell a share that is lost to within a part in a hundred. */
  private static final int ENOUGH = 10_000;

  long received;

  /** Of the lost ones, those that were left out because they had not changed. */
  long held;

  /** Of the others, those that went a few at a time. */
  long scattered;

  long lost;
  long late;
  long repeated;
  long dropped;
  long gaps;
  long relocks;
  private long recentlyDue;
  private long recentlyLost;

  /** The share of samples that was lost here and there, each time that there are enough to tell. */
  Optional<Double> loss() {
    recentlyDue += received + lost;
    recentlyLost += scattered;
    if (recentlyDue < ENOUGH) {
      return Optional.empty();
    }
    double share = (double) recentlyLost / recentlyDue;
    recentlyDue = 0;
    recentlyLost = 0;
    return Optional.of(share);
  }

  /** Hands over the counts by name, and starts again from zero. */
  void drainTo(BiConsumer<String, Long> counters) {
    counters.accept("samples_received", received);
    counters.accept("samples_lost", Math.max(0, lost - held));
    counters.accept("samples_late", late);
    counters.accept("samples_repeated", repeated);
    counters.accept("samples_dropped", dropped);
    counters.accept("gaps", gaps);
    counters.accept("realignments", relocks);
    received = 0;
    lost = 0;
    held = 0;
    scattered = 0;
    late = 0;
    repeated = 0;
    dropped = 0;
    gaps = 0;
    relocks = 0;
  }
}
