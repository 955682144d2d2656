package org.sensorsieve.monitor.align;

import java.util.function.BiConsumer;

/** What became of the samples since the last poll. */
final class Tally {
  long received;
  long lost;
  long late;
  long repeated;
  long dropped;
  long gaps;
  long relocks;

  /** Hands over the counts by name, and starts again from zero. */
  void drainTo(BiConsumer<String, Long> counters) {
    counters.accept("samples_received", received);
    counters.accept("samples_lost", lost);
    counters.accept("samples_late", late);
    counters.accept("samples_repeated", repeated);
    counters.accept("samples_dropped", dropped);
    counters.accept("gaps", gaps);
    counters.accept("realignments", relocks);
    received = 0;
    lost = 0;
    late = 0;
    repeated = 0;
    dropped = 0;
    gaps = 0;
    relocks = 0;
  }
}
