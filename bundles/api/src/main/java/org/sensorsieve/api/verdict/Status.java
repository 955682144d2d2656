package org.sensorsieve.api.verdict;

import java.util.Locale;

/** What is known of a sensor. */
public enum Status {
  /** Tested, and consistent with the others. */
  OK,
  /** Looks faulty, but not for long enough, or not clearly enough, for a flag. */
  SUSPECT,
  /** The flag is raised. */
  FAULTY,
  /** No evidence either way; the verdict gives the reason. */
  UNKNOWN;

  /** The spelling in JSON, tags and tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
