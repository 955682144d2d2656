package org.sensorsieve.monitor.host;

import java.time.Clock;
import java.time.Instant;
import java.util.function.LongSupplier;

/**
 * The two clocks of a monitor.
 *
 * @param wall stamps the journal
 * @param ticker never jumps, and judges silence and staleness
 */
public record Time(Clock wall, LongSupplier ticker) {
  public static final Time SYSTEM = new Time(Clock.systemUTC(), System::nanoTime);

  public Instant now() {
    return wall.instant();
  }

  public long nanos() {
    return ticker.getAsLong();
  }
}
