package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.signal.Samples;

/** Points out sensors that stand apart from their zone in the training data itself. */
final class TrainingAudit {
  // Each must hold besides being far from the zone's median: a small difference is only a position.
  private static final double LEVEL_SWING = Math.log(25);
  private static final double PEAKINESS = Math.log(2);
  private static final double UNEXPLAINED = 0.1;
  private static final double DEVIATIONS = 6;

  private TrainingAudit() {}

  static List<String> of(KalmanZone zone) {
    int[] sensors = zone.sensors();
    List<Measurement> blocks =
        zone.crossFit(sensors).folds(Integer.MAX_VALUE).stream().flatMap(List::stream).toList();
    PoolLikelihood test = zone.calibrated(sensors);
    int bands = zone.framing().bands();
    double[] swing = new double[sensors.length];
    double[] peakiness = new double[sensors.length];
    double[] unexplained = new double[sensors.length];
    for (int s : sensors) {
      double[] levels =
          blocks.stream()
              .mapToDouble(
                  block ->
                      block.mean(
                          f ->
                              IntStream.range(0, bands)
                                      .mapToDouble(b -> Math.log(f.signal[b][s] / f.excitation[b]))
                                      .sum()
                                  / bands))
              .sorted()
              .toArray();
      swing[s] = levels[levels.length - 1 - levels.length / 12] - levels[levels.length / 12];
      peakiness[s] =
          Math.log(
              Samples.median(
                  blocks.stream()
                      .flatMap(block -> block.frames.stream())
                      .mapToDouble(f -> f.kurtosis[s])
                      .toArray()));
      unexplained[s] = Math.log(test.member(s).unexplained);
    }
    List<String> doubts = new ArrayList<>();
    for (int s = 0; s < zone.zone().judged(); s++) {
      String sign = null;
      if (standsApart(swing, s, LEVEL_SWING)) {
        sign =
            String.format(
                Locale.ROOT,
                "its level against the others changes %.0f-fold",
                Math.exp(swing[s] / 2));
      } else if (standsApart(peakiness, s, PEAKINESS)) {
        sign = "it has spikes that the others do not share";
      } else if (unexplained[s] > Math.log(UNEXPLAINED)
          && standsApart(unexplained, s, Math.log(10))) {
        sign =
            String.format(
                Locale.ROOT,
                "%.0f%% of its variance is its own, far more than the others have",
                100 * Math.exp(Math.min(0, unexplained[s])));
      }
      if (sign != null) {
        doubts.add(TrainingReport.doubt(zone.name(s), sign));
      }
    }
    return doubts;
  }

  private static boolean standsApart(double[] values, int sensor, double least) {
    double deviation = Samples.median(Samples.fromMedian(values));
    return values[sensor] - Samples.median(values) > Math.max(least, DEVIATIONS * deviation);
  }
}
