package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.sensorsieve.core.engine.Sensitivity;

/** A fault that is put into held-out spectra to learn whether a test would see it. */
enum InjectedFault {
  /** The size is the share of gain that is lost. */
  GAIN(0.3),
  /** White noise; the size is its RMS over the signal's. */
  NOISE(0.7),
  /** Up to 2.5% of the sample rate; the size is its peak over the signal's RMS. */
  DRIFT(0.5);

  /** The size that the documented fault injection uses. */
  final double size;

  InjectedFault(double size) {
    this.size = size;
  }

  List<Frame> inject(List<Frame> frames, int channel) {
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
        size
            * Math.sqrt(variance * bins / top / 2)
            / (this == DRIFT ? Sensitivity.DRIFT_CREST_FACTOR : 1);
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
