package org.sensorsieve.api.control;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** What there is to plot of one sensor. */
@ProviderType
public interface Evidence {
  /** Its latest window. */
  Optional<Signal> measured();

  /** The same window as trusted sensors reconstruct it. */
  Optional<Signal> estimate();

  /** Its gain over time, oldest first and thinned with age. */
  List<Point> gain();

  /** Its lag in seconds over time. */
  List<Point> lag();

  /** Its bias over time, if it is a slow sensor. */
  List<Point> bias();

  /** When it was replaced; later points are against a new baseline. */
  List<Instant> replacements();

  /** Evenly spaced samples. */
  @ProviderType
  interface Signal {
    /** The source time of the first. */
    Instant start();

    /** In Hz. */
    double rate();

    /** A new array, with NaN for a sample that is missing. */
    double[] values();
  }

  /** An estimate as it stood at one time. */
  record Point(Instant time, Interval estimate) {}
}
