package org.sensorsieve.lab.reproduce;

import java.util.Locale;
import org.sensorsieve.core.engine.Statistic;

/** The names of the columns that several tables have. */
final class ResultColumns {
  static final String STATISTIC = "statistic";
  static final String KIND = "fault";
  static final String METHOD = "method";
  static final String TESTS = "tests";
  static final String FAULTY = "faulty sensors";
  static final String DETECTION = "detection %";
  static final String FALSE_ALARMS = "false alarms %";

  private ResultColumns() {}

  static String label(Statistic statistic) {
    return statistic.name().toLowerCase(Locale.ROOT);
  }
}
