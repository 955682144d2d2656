package org.sensorsieve.diagnosis.weigh;

import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Reading;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;

/**
 * Learns how a replaced sensor differs from the old one. Its sign and rough gain come first, since
 * its noise can only be measured once they are corrected.
 *
 * @param remaining the windows still to be seen; 0 once the baseline stands
 */
public record Rebaselining(Baseline baseline, int remaining) {
  public static final Rebaselining NONE = new Rebaselining(Baseline.TRAINED, 0);

  private static final int WINDOWS = 8;
  private static final int ROUGH_WINDOWS = 2;

  /** A sensor whose gain cannot be told better than this does not follow the structure at all. */
  private static final double LARGEST_ERROR = 0.25;

  /** Nor is one fit for service whose noise has this share of the signal's variance. */
  private static final double MOST_NOISE = 0.25;

  /** More noise than the old sensor had is taken in from this share of the limit. */
  private static final double NOTABLE = 0.5;

  /** The state after a window, and the evidence to keep. */
  public record Progress(Rebaselining rebaselining, History history) {}

  public static Rebaselining begin() {
    return new Rebaselining(Baseline.TRAINED, WINDOWS);
  }

  public boolean learning() {
    return remaining > 0;
  }

  /** Takes a window in which the sensor, under the present baseline, met the trusted ones. */
  public Progress add(History history, Span window, Symptoms seen, double limit) {
    if (remaining > WINDOWS - ROUGH_WINDOWS && seen.significance(Symptom.FLIP) > limit) {
      return new Progress(
          new Rebaselining(new Baseline(-baseline.gain(), 0, 0, 0), remaining - 1), History.EMPTY);
    }
    History more = history.with(window, limit);
    if (remaining > 1 && remaining != WINDOWS - ROUGH_WINDOWS + 1) {
      return new Progress(new Rebaselining(baseline, remaining - 1), more);
    }
    if (seen.of(Symptom.BIAS).isPresent()) {
      List<Span> sums = more.sums();
      return remaining > 1
          ? new Progress(new Rebaselining(baseline, remaining - 1), more)
          : new Progress(ofLevels(sums.get(sums.size() - 1).symptoms(), limit), History.EMPTY);
    }
    Symptoms sum = more.steady().orElse(window).symptoms();
    Optional<Reading> gain =
        sum.of(Symptom.GAIN).filter(reading -> reading.reach(1) < LARGEST_ERROR);
    boolean drowned = added(sum, Symptom.NOISE, limit) > MOST_NOISE * sum.variance();
    if (remaining == 1 && sum.witnessed() && (gain.isEmpty() || drowned)) {
      return new Progress(NONE, History.EMPTY);
    }
    Baseline learnt =
        new Baseline(
            baseline.gain() * Math.exp(gain.map(Reading::value).orElse(0.0)),
            remaining == 1 ? added(sum, Symptom.NOISE, limit) : 0,
            remaining == 1 ? added(sum, Symptom.DRIFT, limit) : 0,
            0);
    return new Progress(new Rebaselining(learnt, remaining - 1), History.EMPTY);
  }

  /**
   * A slow sensor gets the line through its residuals. Its gain stays unless the plant moved enough
   * to show another.
   */
  private static Rebaselining ofLevels(Symptoms sum, double limit) {
    Reading bias = sum.of(Symptom.BIAS).orElseThrow();
    double slope =
        sum.significance(Symptom.SLOPE) > NOTABLE * limit
            ? sum.of(Symptom.SLOPE).orElseThrow().value()
            : 0;
    // Another gain also shows as roughness, so that is no noise then.
    double noise = slope == 0 ? added(sum, Symptom.NOISE, limit) : 0;
    return Math.abs(1 + slope) < LARGEST_ERROR || noise > MOST_NOISE
        ? NONE
        : new Rebaselining(
            new Baseline(1 + slope, noise, 0, bias.value() - slope * bias.unit()), 0);
  }

  private static double added(Symptoms sum, Symptom symptom, double limit) {
    return sum.significance(symptom) > NOTABLE * limit
        ? sum.of(symptom).map(r -> r.unit() * Math.exp(r.value())).orElseThrow()
        : 0;
  }
}
