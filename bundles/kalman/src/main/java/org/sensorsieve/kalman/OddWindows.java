package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds the windows of vibration in training in which a sensor fits the others far worse than it
 * mostly does. The reference is the covariance that fits half of the windows best, so a minority of
 * wrong ones cannot move it.
 */
final class OddWindows {
  private static final int FEWEST = 6;
  private static final double RIDGE = 1e-4;
  private static final int REFITS = 2;

  /**
   * The log of a residual's variance must be off by this much, and by so many times its median
   * distance from the usual.
   */
  private static final double LEAST = Math.log(3);

  private static final double DEVIATIONS = 6;

  private OddWindows() {}

  static List<ZoneTests.Suspicion> of(Zone zone) {
    List<HeldOut> windows =
        zone.folds().stream().flatMap(fold -> fold.stretches().stream()).toList();
    if (windows.size() < FEWEST) {
      return List.of();
    }
    double[][] scores = new double[windows.size()][zone.judged()];
    for (boolean high : new boolean[] {false, true}) {
      score(
          zone,
          windows.stream().map(window -> covariance(window, zone.sensors().size(), high)).toList(),
          scores);
    }
    return IntStream.range(0, windows.size())
        .boxed()
        .filter(w -> scores[w][Samples.largest(scores[w])] > 1)
        .sorted(Comparator.comparingDouble(w -> -scores[w][Samples.largest(scores[w])]))
        .limit((windows.size() - 1) / 2)
        .map(
            w -> {
              Window window = windows.get(w).select(0).window();
              return new ZoneTests.Suspicion(
                  Samples.largest(scores[w]), window.start(), window.time(window.length()));
            })
        .toList();
  }

  /** Raises each window's score of each channel to what these covariances show. */
  private static void score(Zone zone, List<DMatrixRMaj> own, double[][] scores) {
    DMatrixRMaj precision = reference(zone, own);
    double[][] levels = own.stream().map(one -> residuals(precision, one)).toArray(double[][]::new);
    for (int c = 0; c < zone.judged(); c++) {
      int channel = c;
      double[] level = Arrays.stream(levels).mapToDouble(row -> row[channel]).toArray();
      double usual = Samples.median(level);
      double limit =
          Math.max(
              LEAST,
              DEVIATIONS
                  * Samples.median(Arrays.stream(level).map(v -> Math.abs(v - usual)).toArray()));
      IntStream.range(0, level.length)
          .forEach(
              w ->
                  scores[w][channel] =
                      Math.max(scores[w][channel], Math.abs(level[w] - usual) / limit));
    }
  }

  /** Starts from each fold in turn. */
  private static DMatrixRMaj reference(Zone zone, List<DMatrixRMaj> all) {
    List<Fit> fits = new ArrayList<>();
    int first = 0;
    for (Fold fold : zone.folds()) {
      Fit fit = Fit.of(all.subList(first, first + fold.stretches().size()), all);
      first += fold.stretches().size();
      for (int pass = 0; pass < REFITS; pass++) {
        fit = Fit.of(fit.best(), all);
      }
      fits.add(fit);
    }
    return Collections.min(fits, Comparator.comparingDouble(Fit::cost)).precision();
  }

  /**
   * With S the mean of some windows' covariances, a window's C costs log(trace(S^-1 C)) + log(det
   * S) / p.
   */
  private record Fit(DMatrixRMaj precision, List<DMatrixRMaj> best, double cost) {
    static Fit of(List<DMatrixRMaj> some, List<DMatrixRMaj> all) {
      int p = all.get(0).numRows;
      DMatrixRMaj mean = CommonOps_DDRM.identity(p);
      CommonOps_DDRM.scale(RIDGE, mean);
      some.forEach(one -> CommonOps_DDRM.addEquals(mean, 1.0 / some.size(), one));
      DMatrixRMaj root = mean.copy();
      new CholeskyDecompositionInner_DDRM(true).decompose(root);
      double volume =
          IntStream.range(0, p).mapToDouble(c -> 2 * Math.log(root.get(c, c))).sum() / p;
      CommonOps_DDRM.invert(mean);
      double[] costs =
          all.stream()
              .mapToDouble(
                  one ->
                      volume
                          + Math.log(
                              IntStream.range(0, p * p)
                                  .mapToDouble(k -> mean.data[k] * one.data[k])
                                  .sum()))
              .toArray();
      double middle = Samples.quantile(costs, 0.5);
      return new Fit(
          mean,
          IntStream.range(0, costs.length)
              .filter(w -> !(costs[w] > middle))
              .mapToObj(all::get)
              .toList(),
          middle);
    }
  }

  /**
   * The log variance of each channel's residual against the others, less that of the typical
   * channel.
   */
  private static double[] residuals(DMatrixRMaj precision, DMatrixRMaj covariance) {
    DMatrixRMaj product =
        CommonOps_DDRM.mult(CommonOps_DDRM.mult(precision, covariance, null), precision, null);
    double[] logs =
        IntStream.range(0, precision.numRows)
            .mapToDouble(c -> Math.log(RIDGE + product.get(c, c) / precision.get(c, c)))
            .toArray();
    double typical = Samples.median(logs);
    return Arrays.stream(logs).map(value -> value - typical).toArray();
  }

  /**
   * Over the variance of its typical channel, so that loud and quiet windows count alike.
   *
   * @param high whether to take second differences: spikes and noise are slight beside the modes,
   *     and plain above them
   */
  private static DMatrixRMaj covariance(HeldOut window, int channels, boolean high) {
    DMatrixRMaj samples = new DMatrixRMaj(channels, window.length());
    for (int c = 0; c < channels; c++) {
      float[] values = window.aboutLevel(c);
      for (int t = 2; t < values.length; t++) {
        double value = high ? values[t] - 2.0 * values[t - 1] + values[t - 2] : values[t];
        samples.unsafe_set(c, t, Double.isNaN(value) ? 0 : value);
      }
    }
    DMatrixRMaj covariance = new DMatrixRMaj(channels, channels);
    CommonOps_DDRM.multOuter(samples, covariance);
    CommonOps_DDRM.divide(
        covariance,
        Samples.median(
                IntStream.range(0, channels).mapToDouble(c -> covariance.get(c, c)).toArray())
            + Double.MIN_NORMAL);
    return covariance;
  }
}
