package org.sensorsieve.api.control;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;

/**
 * A sensor's verdict, and what comparison with the other sensors has established. While the status
 * is unknown, the figures are the last ones.
 */
@ProviderType
public interface Assessment {
  /** The present verdict, which names the sensor. */
  Verdict verdict();

  /** Whether it is out of service. */
  boolean outOfService();

  /** Whether other sensors can be compared with it. False until it has been judged. */
  boolean witnessed();

  /**
   * Whether it is ok without having been compared with others: not missing, stuck, clipped or
   * leaping, but its gain may be anything.
   */
  boolean onlyScreened();

  /** Its reading over what the others predict: 1 as trained. */
  Optional<Interval> gain();

  /** The seconds that it runs behind the others: 0 as trained. */
  Optional<Interval> lag();

  /** Of a slow sensor, its reading less what the others predict, in its {@link #unit()}. */
  Optional<Interval> bias();

  /** The unit of the bias, or empty text. */
  String unit();

  /**
   * What a technician should do, as the HTTP API spells it: "none", "watch", "synchronise",
   * "recalibrate", "repair" or "unknown". Later releases may add words.
   */
  String advice();

  /**
   * Of a sensor that is ok, the smallest fault of each kind that the evidence rules out. A gain is
   * a share either way; the other kinds are in the unit of a fault's size.
   */
  Map<FaultKind, Double> ruledOut();

  /** The length of the data behind these figures. */
  Duration evidence();
}
