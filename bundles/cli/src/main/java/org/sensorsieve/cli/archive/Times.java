package org.sensorsieve.cli.archive;

import java.time.Duration;
import java.time.Instant;

/** Between instants and seconds, over any span. */
public final class Times {
  private Times() {}

  public static double seconds(Instant from, Instant to) {
    Duration span = Duration.between(from, to);
    return (span.toSeconds() * 1e9 + span.toNanosPart()) / 1e9;
  }

  public static Instant after(Instant time, double seconds) {
    return time.plusSeconds((long) seconds).plusNanos(Math.round(seconds % 1 * 1e9));
  }

  /** Whether a time is still to come by this machine's clock, in whatever zone it was meant. */
  public static boolean isAhead(Instant time) {
    return time.isAfter(Instant.now().plus(Duration.ofDays(1)));
  }
}
