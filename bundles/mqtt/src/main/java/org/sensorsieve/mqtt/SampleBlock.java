package org.sensorsieve.mqtt;

import java.time.Instant;
import java.util.OptionalDouble;

/**
 * Evenly spaced values of one sensor, with NaN for a bad one.
 *
 * @param nanos the time of the first, since the epoch
 * @param unit empty text if it is not known
 */
@SuppressWarnings("ArrayRecordComponent") // It passes from the parser to the feed, and no further.
record SampleBlock(long nanos, double[] values, OptionalDouble rate, String unit) {
  static final int LONGEST_UNIT = 32;

  /** The time of a value that brings none. */
  static long now() {
    return nanos(Instant.now());
  }

  static long nanos(Instant time) {
    return Math.addExact(Math.multiplyExact(time.getEpochSecond(), 1_000_000_000L), time.getNano());
  }

  /** Only its description. */
  SampleBlock withoutValues() {
    return new SampleBlock(nanos, new double[0], rate, unit);
  }
}
