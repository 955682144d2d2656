package org.sensorsieve.recordings.time;

import java.time.Instant;
import java.util.Optional;

/** Seconds since 1970, in which all times are passed on. */
public final class Epochs {
  public static final double DAY = 86_400;

  /** LabVIEW counts from 1904. */
  public static final long LABVIEW = -2_082_844_800L;

  /** 1980. A time before it is taken to count from the start of a run. */
  private static final double FIRST_DATE = 315_532_800;

  /** Near the year 9900. */
  private static final double LATEST = 2.5e11;

  private Epochs() {}

  public static boolean isDate(double seconds) {
    return seconds >= FIRST_DATE && seconds < LATEST;
  }

  /** The time, or NaN if it is beyond any calendar. */
  public static double checked(double seconds) {
    return Math.abs(seconds) < LATEST ? seconds : Double.NaN;
  }

  /** An instant, to the microsecond that such a count can hold. */
  public static Instant instant(double seconds) {
    long micros = Math.round(seconds * 1e6);
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
  }

  public static double seconds(Instant time) {
    return time.getEpochSecond() + time.getNano() / 1e9;
  }

  static Optional<Instant> date(double seconds) {
    return isDate(seconds) ? Optional.of(instant(seconds)) : Optional.empty();
  }
}
