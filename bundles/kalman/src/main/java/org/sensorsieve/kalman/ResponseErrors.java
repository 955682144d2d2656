package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.signal.Samples;

/**
 * How much larger than their least the errors of a zone's {@link ResponseFit} are, from its
 * held-out data. A few folds say little of one sensor but much of the zone, so the factors are the
 * zone's. They hold for any pool and set, since the fit's information follows the witnesses.
 */
final class ResponseErrors {
  /** What one day cannot tell of the next: of a log gain, and of a lag in samples. */
  private static final double LEAST_GAIN_ERROR = 0.01;

  private static final double LEAST_LAG_ERROR = 0.05;

  /** A sensor that is wrong in training counts for no more than so many typical ones. */
  private static final int MOST_WEIGHT = 10;

  /**
   * Of one symptom.
   *
   * @param lasting the factor on the variance that does not average out
   * @param passing the variance of one window that does, over that
   * @param unsteady by channel, how much more its own folds showed, over the zone's
   */
  private record Factors(double lasting, double passing, List<Double> unsteady) {}

  private final Map<Symptom, Factors> factors = new EnumMap<>(Symptom.class);
  private final double usualScatter;

  /** Takes the held-out windows of all the zone's channels, by fold. */
  ResponseErrors(List<List<ResponseFit>> folds) {
    usualScatter =
        Samples.median(
            folds.stream()
                .flatMap(List::stream)
                .mapToDouble(f -> Samples.median(f.scatter))
                .toArray());
    for (Symptom symptom : ResponseFit.SYMPTOMS) {
      factors.put(
          symptom,
          factors(
              folds.stream()
                  .map(fold -> fold.stream().map(fit -> normalised(fit, symptom)).toList())
                  .toList()));
    }
  }

  private ResponseErrors(double usualScatter) {
    this.usualScatter = usualScatter;
  }

  /** The usual scatter, and then the factors of each symptom. */
  List<double[]> toStore() {
    List<double[]> kept = new ArrayList<>();
    kept.add(new double[] {usualScatter});
    for (Symptom symptom : ResponseFit.SYMPTOMS) {
      Factors own = Objects.requireNonNull(factors.get(symptom));
      kept.add(
          Stream.concat(Stream.of(own.lasting(), own.passing()), own.unsteady().stream())
              .mapToDouble(value -> value)
              .toArray());
    }
    return kept;
  }

  static ResponseErrors restored(List<double[]> kept) {
    ResponseErrors errors = new ResponseErrors(kept.get(0)[0]);
    for (int k = 0; k < ResponseFit.SYMPTOMS.size(); k++) {
      double[] own = kept.get(k + 1);
      errors.factors.put(
          ResponseFit.SYMPTOMS.get(k),
          new Factors(own[0], own[1], Arrays.stream(own).skip(2).boxed().toList()));
    }
    return errors;
  }

  /**
   * A fit's evidence on a symptom of the first so many members, with the lasting errors.
   *
   * @param applied by member, the values by which the data had been corrected
   */
  Quadratic of(ResponseFit fit, Symptom symptom, int[] tested, double[] applied) {
    Factors own = Objects.requireNonNull(factors.get(symptom));
    Quadratic all = normalised(fit, symptom).shift(applied);
    Quadratic seen =
        new Quadratic(tested.length).add(ResponseFit.first(tested.length, all), 1 / own.lasting());
    Quadratic gains = Objects.requireNonNull(fit.scores.get(Symptom.GAIN));
    double[] further = new double[tested.length];
    for (int i = 0; i < further.length; i++) {
      // A few folds say little of one sensor, so a third of what they show is believed.
      further[i] = own.unsteady().get(tested[i]) / 3 / (seen.information[i][i] + Residuals.SILENCE);
      // Phases wrap, so no lag is clearer than a reversed sign would be.
      further[i] +=
          symptom == Symptom.LAG
              ? LEAST_LAG_ERROR * LEAST_LAG_ERROR
                  + Math.pow(applied[i] / 2, 2)
                      * own.lasting()
                      / (gains.information[i][i] + Residuals.SILENCE)
              : LEAST_GAIN_ERROR * LEAST_GAIN_ERROR;
    }
    return seen.blur(further);
  }

  double passing(Symptom symptom) {
    return Objects.requireNonNull(factors.get(symptom)).passing();
  }

  /**
   * Where the bands of the whole pool differ more than in training, all errors grow, and where one
   * member's differ more than the pool's, its own do: each half way, since scatter is partly
   * chance.
   */
  private Quadratic normalised(ResponseFit fit, Symptom symptom) {
    Quadratic raw = Objects.requireNonNull(fit.scores.get(symptom));
    double usual = Math.max(usualScatter, Samples.median(fit.scatter)) + Residuals.SILENCE;
    Quadratic seen =
        new Quadratic(raw.size()).add(raw, 2 / (1 + usual / (usualScatter + Residuals.SILENCE)));
    double[] further = new double[seen.size()];
    Arrays.setAll(
        further,
        i ->
            Math.max(0, fit.scatter[i] / usual - 1)
                / 2
                / (seen.information[i][i] + Residuals.SILENCE));
    // Bands that differ are what a response is.
    return symptom == Symptom.RESPONSE ? seen : seen.blur(further);
  }

  /** An analysis of variance of each channel's estimates: between the folds, and within them. */
  private static Factors factors(List<List<Quadratic>> folds) {
    int size = folds.get(0).get(0).size();
    int windows = folds.stream().mapToInt(List::size).sum();
    double[] between = new double[size];
    double[] within = new double[size];
    for (int i = 0; i < size; i++) {
      int[] channel = {i};
      for (List<Quadratic> fold : folds) {
        double score = fold.stream().mapToDouble(seen -> seen.score(channel)).sum();
        double information = fold.stream().mapToDouble(seen -> seen.information(channel)).sum();
        double mean = score * score / (information + Residuals.SILENCE);
        double each = fold.stream().mapToDouble(seen -> seen.explained(channel)).sum();
        between[i] += mean / fold.size() / folds.size();
        within[i] += Math.max(0, each - mean) / Math.max(1, windows - folds.size());
      }
    }
    double passing = typical(within);
    double ofFolds = typical(between);
    double stays = Math.max(0, ofFolds - passing * folds.size() / windows);
    double lasting = Math.max(1, stays);
    return new Factors(
        lasting,
        Math.max(0, stays + passing - lasting) / lasting,
        Arrays.stream(between).map(own -> Math.max(0, own - ofFolds) / lasting).boxed().toList());
  }

  /** A mean that a few wild ones do not set. */
  static double typical(double[] variances) {
    double most = MOST_WEIGHT * Samples.median(variances);
    return Arrays.stream(variances).map(v -> Math.min(most, v)).average().orElseThrow();
  }
}
