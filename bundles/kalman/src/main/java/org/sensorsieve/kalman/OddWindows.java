package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.ZoneTests.Suspicion;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds the windows of vibration in training in which a sensor is other than it mostly is: in its
 * gain, its lag, or its residual in some octave. The zone's smoother has learnt any fault with the
 * rest, so a window is compared with the median one, which a minority of wrong ones cannot move.
 */
final class OddWindows {
  /** With fewer, the half that is left is too little to judge the other. */
  private static final int FEWEST = 6;

  /** In median distances from the median; about four standard deviations. */
  private static final int DEVIATIONS = 6;

  private OddWindows() {}

  /** The oddest first, and fewer than half. */
  static List<Suspicion> of(KalmanZone zone) {
    List<Reference.Block> blocks = zone.reference().blocks();
    if (blocks.size() < FEWEST) {
      return List.of();
    }
    int[] pool = zone.withInputs(zone.sensors());
    PoolSmoother smoother = new PoolSmoother(zone.reference().spectrum(), pool, zone.framing());
    List<List<double[]>> views = blocks.stream().map(block -> views(smoother, block)).toList();
    double[][] scores = new double[blocks.size()][zone.zone().judged()];
    for (int v = 0; v < views.get(0).size(); v++) {
      int view = v;
      raise(scores, views.stream().map(all -> all.get(view)).toList());
    }
    // One wrong window that is learnt hides the rest, so of a channel in question half the distance
    // counts.
    for (int c = 0; c < zone.zone().judged(); c++) {
      int channel = c;
      if (Arrays.stream(scores).anyMatch(window -> window[channel] > DEVIATIONS)) {
        Arrays.stream(scores).forEach(window -> window[channel] *= 2);
      }
    }
    return IntStream.range(0, blocks.size())
        .boxed()
        .filter(w -> scores[w][Samples.largest(scores[w])] > DEVIATIONS)
        .sorted(Comparator.comparingDouble(w -> -scores[w][Samples.largest(scores[w])]))
        .limit((blocks.size() - 1) / 2)
        .map(
            w ->
                new Suspicion(
                    Samples.largest(scores[w]), blocks.get(w).start(), blocks.get(w).end()))
        .toList();
  }

  /** Each has a value for each channel. */
  private static List<double[]> views(PoolSmoother smoother, Reference.Block block) {
    Measurement seen = new Measurement(smoother, block.frames());
    ResponseFit fit = new ResponseFit(Agreement.of(smoother, List.of(seen)));
    List<double[]> views = new ArrayList<>();
    for (Symptom symptom : List.of(Symptom.GAIN, Symptom.LAG)) {
      Quadratic own = Objects.requireNonNull(fit.scores.get(symptom));
      views.add(
          IntStream.range(0, own.size())
              .mapToDouble(c -> own.score[c] / Math.sqrt(own.information[c][c] + Residuals.SILENCE))
              .toArray());
    }
    for (int b = 0; b < smoother.framing.bands(); b++) {
      int band = b;
      views.add(
          IntStream.range(0, smoother.size())
              .mapToDouble(
                  c ->
                      seen.mean(
                          f -> Math.log(f.error[band][c] / f.rest[band][c] + Residuals.SILENCE)))
              .toArray());
    }
    return views;
  }

  /**
   * Raises each window's score of each channel to its distance from that channel's median. No
   * channel is taken to be steadier than the typical one.
   */
  private static void raise(double[][] scores, List<double[]> windows) {
    double[][] distances = new double[scores[0].length][];
    for (int c = 0; c < distances.length; c++) {
      int channel = c;
      distances[c] =
          Samples.fromMedian(windows.stream().mapToDouble(window -> window[channel]).toArray());
    }
    double[] spreads = Arrays.stream(distances).mapToDouble(Samples::median).toArray();
    double typical = Samples.median(spreads) + Residuals.SILENCE;
    for (int c = 0; c < distances.length; c++) {
      for (int w = 0; w < scores.length; w++) {
        // A fault lasts, and a lorry does not.
        double beside =
            Math.max(
                w > 0 ? distances[c][w - 1] : 0, w + 1 < scores.length ? distances[c][w + 1] : 0);
        scores[w][c] =
            Math.max(
                scores[w][c], Math.min(distances[c][w], beside) / Math.max(spreads[c], typical));
      }
    }
  }
}
