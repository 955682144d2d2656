package org.sensorsieve.lab.bridge;

import java.time.Instant;
import java.util.SplittableRandom;

/**
 * The weather of a temperate year, compressed into a shorter stream of data. It starts at noon on
 * the first of July. Immutable.
 */
public final class Year {
  public static final int DAYS = 365;

  private static final double SECONDS_A_DAY = 86_400;

  /**
   * Degrees Celsius: the yearly mean, and the amplitudes of the year, the day and spells of
   * weather.
   */
  private static final double MEAN = 9;

  private static final double YEARLY = 12;
  private static final double DAILY = 5;
  private static final double SPELLS = 3;
  private static final double WARMEST_DAY = 20;
  private static final double WARMEST_HOUR = 15;

  /** Concrete softens with warmth by about this share of frequency for each degree. */
  private static final double PER_DEGREE = 0.0006;

  /** Freezing starts at 0 degrees, and is complete so many below. */
  private static final double FREEZING_RANGE = 5;

  /** The wind and the traffic at 3 at night, over those at 3 in the afternoon. */
  private static final double NIGHT_WIND = 0.06;

  private static final double NIGHT_TRAFFIC = 0.05;

  /** So many days have a storm, in which the wind is up to so many times stronger. */
  private static final int STORMS = 20;

  private static final double STORM_WIND = 15;

  private final double secondsADay;
  private final double[] spells = new double[DAYS + 1];
  private final double[] storms = new double[DAYS + 1];

  /** A year that passes in so many seconds of data; a seed picks its spells and storms. */
  public Year(double seconds, long seed) {
    secondsADay = seconds / DAYS;
    SplittableRandom random = new SplittableRandom(seed);
    for (int day = 1; day < DAYS; day++) {
      spells[day] = 0.8 * spells[day - 1] + 0.6 * SPELLS * random.nextGaussian();
    }
    random.ints(STORMS, 2, DAYS).forEach(day -> storms[day] = 1);
  }

  /** The days that have passed after so many seconds of data. */
  public double days(double seconds) {
    return seconds / secondsADay;
  }

  /** The calendar's time then, counted from the epoch. */
  public Instant time(double seconds) {
    return Instant.EPOCH.plusMillis(Math.round(1000 * SECONDS_A_DAY * days(seconds)));
  }

  /** In degrees Celsius. */
  public double temperature(double seconds) {
    double days = days(seconds);
    return MEAN
        + YEARLY * Math.cos(2 * Math.PI * (days - WARMEST_DAY) / DAYS)
        + DAILY * afternoon(days)
        + between(spells, days);
  }

  Weather at(double seconds) {
    double days = days(seconds);
    double night = (1 - afternoon(days)) / 2;
    double degrees = temperature(seconds);
    return new Weather(
        Math.pow(NIGHT_WIND, night * night) * Math.pow(STORM_WIND, between(storms, days)),
        1,
        Math.pow(NIGHT_TRAFFIC, night * night),
        PER_DEGREE * (temperature(0) - degrees),
        Math.max(0, Math.min(1, -degrees / FREEZING_RANGE)));
  }

  /** 1 at the warmest hour, and -1 twelve hours later. */
  private static double afternoon(double days) {
    return Math.cos(2 * Math.PI * (days + (12 - WARMEST_HOUR) / 24));
  }

  private static double between(double[] daily, double days) {
    int day = (int) (days % DAYS);
    return daily[day] + days % 1 * (daily[day + 1] - daily[day]);
  }
}
