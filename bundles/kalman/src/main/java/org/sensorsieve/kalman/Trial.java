package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A fault that is put into held-out spectra to learn whether a test would see it. */
enum Trial {
  /** The size is the share of gain that is lost. */
  GAIN(0.3, new double[] {0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.9}),
  /** White noise; the size is its RMS over the signal's. */
  NOISE(0.7, new double[] {0.05, 0.1, 0.2, 0.35, 0.7, 1.5, 4}),
  /** Up to 2.5% of the sample rate; the size is its peak over the signal's RMS. */
  DRIFT(0.5, new double[] {0.1, 0.2, 0.35, 0.5, 1, 2, 5});

  private static final double DRIFT_CREST = 2.5;

  /** The size that the documented fault injection uses. */
  final double ordinary;

  @SuppressWarnings("ImmutableEnumChecker") // Copied on the way in, and never handed out.
  private final double[] ladder;

  Trial(double ordinary, double[] ladder) {
    this.ordinary = ordinary;
    this.ladder = ladder.clone();
  }

  /** The smallest size on the ladder that is seen, by bisection; infinite if none is. */
  double smallest(java.util.function.DoublePredicate seen) {
    int low = 0;
    int high = ladder.length;
    while (low < high) {
      int middle = (low + high) / 2;
      if (seen.test(ladder[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low < ladder.length ? ladder[low] : Double.POSITIVE_INFINITY;
  }

  List<Frame> inject(List<Frame> frames, int channel, double size) {
    int bins = frames.get(0).re()[channel].length;
    double variance = 0;
    for (Frame frame : frames) {
      for (int f = 1; f < bins; f++) {
        variance +=
            (Math.pow(frame.re()[channel][f], 2) + Math.pow(frame.im()[channel][f], 2))
                / bins
                / frames.size();
      }
    }
    int top = this == GAIN ? 0 : this == NOISE ? bins : bins / 20;
    double amplitude =
        size * Math.sqrt(variance * bins / top / 2) / (this == DRIFT ? DRIFT_CREST : 1);
    RandomGenerator random = new SplittableRandom(channel);
    List<Frame> faulty = new ArrayList<>();
    for (Frame frame : frames) {
      double[] re = frame.re()[channel].clone();
      double[] im = frame.im()[channel].clone();
      for (int f = 0; f < bins; f++) {
        double kept = this == GAIN ? 1 - size : 1;
        re[f] = kept * re[f] + (f < top ? amplitude * random.nextGaussian() : 0);
        im[f] = kept * im[f] + (f < top ? amplitude * random.nextGaussian() : 0);
      }
      faulty.add(frame.with(channel, re, im));
    }
    return faulty;
  }
}
