package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.core.estimate.Accounts;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.signal.Samples;

/**
 * Estimates the gains, lags and signs of a pool's members in one window by maximum likelihood. What
 * the best account finds is undone and the data is taken again, until nothing changes. The scores
 * are then as linear in a gross fault as in a slight one.
 */
final class SelfCalibration {
  /** A smaller change of a log gain, or of a lag in samples, is within reach of a linear step. */
  private static final double LINEAR = 0.07;

  /** Enough for two turns, and for a gain and a lag beside them. */
  private static final int MOST_PASSES = 5;

  /** Of a standard normal error. */
  private static final double MEDIAN_SQUARE = 0.455;

  private static final int FEWEST_FOR_A_MEDIAN = 5;

  /** What was measured of the corrected frames, or what was given if nothing had to be undone. */
  final List<Measurement> corrected;

  /** Over the tested members. */
  final Map<Symptom, Quadratic> scores = new EnumMap<>(Symptom.class);

  private final ResponseErrors errors;
  private final int[] tested;
  private final int channels;
  private final int windows;

  /**
   * Takes the measured pieces of a window.
   *
   * @param tested the first members of the pool, as channels of the zone; the rest are inputs
   * @param channels the size of the zone
   */
  SelfCalibration(
      PoolSmoother smoother,
      List<Measurement> measured,
      ResponseErrors errors,
      int[] tested,
      int channels,
      Criteria criteria) {
    this.errors = errors;
    this.tested = tested;
    this.channels = channels;
    windows = measured.size();
    Corrections corrections = new Corrections(smoother.size());
    List<Measurement> now = measured;
    for (int pass = 1; ; pass++) {
      List<Agreement> bands = Agreement.of(smoother, now);
      Optional<PhaseSearch.Turn> turn =
          pass < MOST_PASSES - 1 ? PhaseSearch.best(bands, tested.length) : Optional.empty();
      if (turn.isPresent()) {
        corrections.add(turn.get());
      } else {
        estimate(new ResponseFit(bands), corrections);
        if (pass == MOST_PASSES || correct(corrections, criteria) < LINEAR) {
          break;
        }
      }
      now =
          measured.stream()
              .map(piece -> new Measurement(smoother, corrections.applied(piece.given)))
              .toList();
    }
    corrected = now;
    widenByUnrest(corrections);
  }

  /**
   * Loads of a new sort bend the structure in new shapes. Every gain then seems a little off, and
   * the largest miss is no fault. So where the members that were not corrected lie further out than
   * their errors allow, all errors grow to match.
   */
  private void widenByUnrest(Corrections corrections) {
    Quadratic gains = Objects.requireNonNull(scores.get(Symptom.GAIN));
    Quadratic left =
        gains.copy().shift(Arrays.stream(corrections.of(Symptom.GAIN)).map(v -> -v).toArray());
    double[] squares = new double[tested.length];
    Arrays.setAll(squares, i -> left.explained(new int[] {i}));
    left.free(Samples.largest(squares));
    Arrays.setAll(squares, i -> left.explained(new int[] {i}));
    // A local load moves only some, which a median would not see.
    double mean = Arrays.stream(squares).sum() / Math.max(1, tested.length - 1);
    double unrest =
        Math.max(mean, Samples.median(squares) / MEDIAN_SQUARE)
            / (1 + errors.passing(Symptom.GAIN) / windows);

    if (unrest > 1 && tested.length >= FEWEST_FOR_A_MEDIAN) {
      scores.put(Symptom.GAIN, new Quadratic(gains.size()).add(gains, 1 / unrest));
    }
  }

  /** Of the zone's channels, with each member's variance as its unit. */
  Map<Symptom, Scores> evidence(IntToDoubleFunction variances) {
    Map<Symptom, Scores> all = new EnumMap<>(Symptom.class);
    scores.keySet().forEach(symptom -> all.put(symptom, inZone(symptom, variances)));
    return all;
  }

  private Scores inZone(Symptom symptom, IntToDoubleFunction units) {
    double passing = errors.passing(symptom == Symptom.FLIP ? Symptom.GAIN : symptom);
    return Scores.of(channels, tested, Objects.requireNonNull(scores.get(symptom)), passing, units)
        .repeated(windows);
  }

  private void estimate(ResponseFit fit, Corrections corrections) {
    for (Symptom symptom : ResponseFit.SYMPTOMS) {
      scores.put(symptom, errors.of(fit, symptom, tested, corrections.of(symptom)));
    }
    if (corrections.anyReversed()) {
      Quadratic signs = Objects.requireNonNull(scores.get(Symptom.GAIN)).copy();
      Arrays.fill(signs.score, 0);
      scores.put(Symptom.FLIP, signs.shift(corrections.of(Symptom.FLIP)));
    }
  }

  /** Takes on what the best accounts find, and tells the largest change. */
  private double correct(Corrections corrections, Criteria criteria) {
    double change = 0;
    for (Symptom symptom : List.of(Symptom.GAIN, Symptom.LAG)) {
      Accounts accounts = new Accounts(symptom, inZone(symptom, i -> 0).likelihood(), criteria);
      double[] values = accounts.values(accounts.best());
      change =
          Math.max(
              change,
              corrections.set(
                  symptom, Arrays.stream(tested).mapToDouble(c -> values[c]).toArray()));
    }
    return change;
  }
}
