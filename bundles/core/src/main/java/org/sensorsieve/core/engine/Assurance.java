package org.sensorsieve.core.engine;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;

/**
 * What comparison with the other sensors has established about one sensor, and so what its "ok" is
 * worth.
 *
 * @param witnessed whether other sensors see its motion; if not, it is only screened
 * @param gain its reading over what the others predict: 1 as trained
 * @param lag the seconds that it runs behind the others: 0 as trained
 * @param ruledOut for each kind, the smallest fault that the evidence so far rules out; a kind that
 *     cannot be ruled out at any size is absent. A gain is a share, such as 0.1 for 10% either way;
 *     the others are in the units of {@code Fault.sizeUnit()}
 * @param seconds the length of the data behind these figures
 * @param bias of a slow sensor, its reading less what the others predict
 */
public record Assurance(
    boolean witnessed,
    Optional<Measure> gain,
    Optional<Measure> lag,
    Map<FaultKind, Double> ruledOut,
    double seconds,
    Optional<Bias> bias) {

  /**
   * How far a slow sensor reads high.
   *
   * @param measure in the sensor's unit
   * @param unit that unit, or empty text
   * @param sigma the sensor's standard deviation in training, which turns a size in sigma into it
   * @param tolerance the error that matters to the user, in that unit; 0 if none is stated
   */
  public record Bias(Measure measure, String unit, double sigma, double tolerance) {
    /** With no error stated. */
    public Bias(Measure measure, String unit, double sigma) {
      this(measure, unit, sigma, 0);
    }
  }

  /** Of a sensor that is only screened. */
  public static final Assurance SCREENED =
      new Assurance(false, Optional.empty(), Optional.empty(), Map.of(), 0);

  /** Of a sensor that has witnesses, and has not met them yet. */
  public static final Assurance PENDING =
      new Assurance(true, Optional.empty(), Optional.empty(), Map.of(), 0);

  public Assurance {
    Map<FaultKind, Double> ordered = new EnumMap<>(FaultKind.class);
    ordered.putAll(ruledOut);
    ruledOut = Collections.unmodifiableMap(ordered);
  }

  /** Of a sensor whose level is not judged. */
  public Assurance(
      boolean witnessed,
      Optional<Measure> gain,
      Optional<Measure> lag,
      Map<FaultKind, Double> ruledOut,
      double seconds) {
    this(witnessed, gain, lag, ruledOut, seconds, Optional.empty());
  }

  /**
   * Its bias, if the user has stated an error that matters and the evidence cannot rule that out.
   */
  public Optional<Bias> shortOfTolerance() {
    return bias.filter(
        own ->
            own.tolerance() > 0
                && ruledOut.getOrDefault(FaultKind.OFFSET, Double.POSITIVE_INFINITY) * own.sigma()
                    > own.tolerance());
  }

  /** What a technician should do about a sensor, the least urgent first. */
  public enum Advice {
    /** The intervals of its gain and bias hold what is right. */
    NONE,
    /** There is no estimate. */
    UNKNOWN,
    /** It is measurably off, or suspect, but not flagged. */
    WATCH,
    /** It is flagged for its lag: its clock, or its logger's, is to be set. */
    SYNCHRONISE,
    /** It is flagged for its gain or its level. */
    RECALIBRATE,
    /** It is flagged for what no calibration mends: its mount, its cable or itself is at fault. */
    REPAIR
  }
}
