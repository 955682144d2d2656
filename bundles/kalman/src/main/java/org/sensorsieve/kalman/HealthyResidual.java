package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.signal.Samples;

/**
 * The power of one member's residual in each band while it is sound. It is the sensor's own noise,
 * which stays as it is on a quiet night, plus the model's error, which grows with the others'
 * residuals and with the excitation. The largest of these three is expected in each frame.
 */
final class HealthyResidual {
  /** The share of held-out frames that shows the noise floor. */
  private static final double QUIET = 0.2;

  /** A busy day raises the quietest moments by less than this factor in power. */
  private static final double OTHER_SCALE = 10;

  /** Where the floor falls by this factor from one band to the next, a low-pass has begun. */
  private static final double CUT = 20;

  private final int member;

  /** By band: the mean weight of a bin, and the quiet levels of its residual and its reading. */
  final double[] weight;

  final double[] quietOwn;
  final double[] quietSignal;

  /**
   * By band, what the sensor's own floor may be on another day, whatever training showed. Flicker
   * noise comes and goes with warmth, and a logger's filters may have cut either end of the floor
   * then and not now.
   */
  final double[] possibleFloor;

  /** By band: the quiet level of the others' residuals, then its own for each reference. */
  private final double[] quietRest;

  private final double[] perRest;
  private final double[] perExcitation;

  /** Takes the pool's held-out frames. */
  HealthyResidual(List<FrameEnergies> frames, PoolSmoother smoother, int member) {
    this.member = member;
    Framing framing = smoother.framing;
    int count = framing.bands();
    int[] edges = framing.edges;
    weight = new double[count];
    Arrays.setAll(weight, b -> Samples.mean(smoother.tolerant[member], edges[b], edges[b + 1]));
    quietOwn = new double[count];
    quietRest = new double[count];
    quietSignal = new double[count];
    perRest = new double[count];
    perExcitation = new double[count];
    IntStream.range(0, count).forEach(b -> calibrate(frames, b));
    possibleFloor =
        IntStream.range(0, count).mapToDouble(b -> weight[b] * possible(framing, b)).toArray();
  }

  /** Where this share of the noise floor is left. */
  double in(FrameEnergies frame, int b, double floor) {
    return Math.max(
        floor * quietOwn[b],
        Math.max(perRest[b] * frame.rest[b][member], perExcitation[b] * frame.excitation[b]));
  }

  /**
   * The share of the noise floor that is left. On a quiet night some band keeps all of it. Where
   * all the others' bands fall, the whole record is at another scale.
   */
  double floorKept(Measurement seen) {
    double kept = 0;
    for (int b = 0; b < quietRest.length; b++) {
      int band = b;
      kept = Math.max(kept, seen.mean(frame -> frame.rest[band][member]) / quietRest[b]);
    }
    return Math.min(1, kept);
  }

  /**
   * The factor by which the whole record is larger, as in another unit; or 1. The others' residuals
   * then show it even in their quietest frame and band.
   */
  double floorRaised(Measurement seen) {
    double least = Double.POSITIVE_INFINITY;
    for (FrameEnergies frame : seen.frames) {
      for (int b = 0; b < quietRest.length; b++) {
        least = Math.min(least, frame.rest[b][member] / quietRest[b]);
      }
    }
    return least > OTHER_SCALE ? least : 1;
  }

  private void calibrate(List<FrameEnergies> frames, int b) {
    List<FrameEnergies> byRest =
        frames.stream().sorted(Comparator.comparingDouble(f -> f.rest[b][member])).toList();
    int count = (int) Math.ceil(QUIET * frames.size());
    List<FrameEnergies> quiet = byRest.subList(0, count);
    List<FrameEnergies> loud = byRest.subList(count, frames.size());
    quietOwn[b] = typical(quiet, f -> f.own[b][member]);
    quietRest[b] = typical(quiet, f -> f.rest[b][member]);
    quietSignal[b] =
        frames.stream().mapToDouble(f -> f.signal[b][member]).sorted().toArray()[count / 2];
    for (List<FrameEnergies> part : List.of(quiet, loud)) {
      perRest[b] = Math.max(perRest[b], typical(part, f -> f.own[b][member] / f.rest[b][member]));
      perExcitation[b] =
          Math.max(perExcitation[b], typical(part, f -> f.own[b][member] / f.excitation[b]));
    }
  }

  /**
   * As a density. Flicker noise rises as 1 / f below its corner, which is taken to lie no higher
   * than the middle of the spectrum, on the least floor that training showed. Bands that a filter
   * may have cut do not count for that: the lowest, the top one, and all beyond a low-pass.
   */
  private double possible(Framing framing, int b) {

    int uncut = weight.length - Framing.HIGH_BANDS;
    if (b >= framing.slowBands()) {
      return b > uncut ? density(uncut) : 0;
    }
    int first = framing.slowBands() - 1;
    double white = density(first);
    for (int k = first + 1; k < weight.length - 1 && CUT * density(k) > density(k - 1); k++) {
      white = Math.min(white, density(k));
    }
    return white * framing.bins / (framing.edges[b] + framing.edges[b + 1]);
  }

  private double density(int b) {
    return quietOwn[b] / weight[b];
  }

  private static double typical(List<FrameEnergies> frames, ToDoubleFunction<FrameEnergies> of) {
    return Math.exp(
        frames.stream().mapToDouble(f -> Math.log(of.applyAsDouble(f))).average().orElse(0));
  }
}
