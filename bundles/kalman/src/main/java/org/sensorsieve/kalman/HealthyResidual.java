package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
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
    int all = frames.size();
    double[] rests = new double[all];
    double[] signals = new double[all];
    for (int k = 0; k < all; k++) {
      rests[k] = frames.get(k).rest[b][member];
      signals[k] = frames.get(k).signal[b][member];
    }
    int count = (int) Math.ceil(QUIET * all);
    quietSignal[b] = Samples.ranked(signals, count / 2);
    double bound = Samples.ranked(rests, count - 1);
    int ties = count;
    for (double rest : rests) {
      ties -= rest < bound ? 1 : 0;
    }
    Levels quiet = new Levels();
    Levels loud = new Levels();
    for (int k = 0; k < all; k++) {
      Levels part = rests[k] < bound || (rests[k] == bound && ties-- > 0) ? quiet : loud;
      part.own.add(frames.get(k).own[b][member]);
      part.rest.add(rests[k]);
      part.excitation.add(frames.get(k).excitation[b]);
    }
    quietOwn[b] = quiet.own.value();
    quietRest[b] = quiet.rest.value();
    perRest[b] = Math.max(quietOwn[b] / quietRest[b], loud.own.value() / loud.rest.value());
    perExcitation[b] =
        Math.max(
            quietOwn[b] / quiet.excitation.value(), loud.own.value() / loud.excitation.value());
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

  /** The typical powers of some frames. */
  private static final class Levels {
    final GeometricMean own = new GeometricMean();
    final GeometricMean rest = new GeometricMean();
    final GeometricMean excitation = new GeometricMean();
  }
}
