package org.sensorsieve.hmi.view;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.signal.Fft;
import org.sensorsieve.core.signal.Taper;

/**
 * A one-sided power spectral density by Welch's method: Hann segments that overlap by half.
 *
 * @param step the spacing of the lines in Hz; the first is at zero
 * @param density in the signal's unit squared per Hz
 */
record Spectrum(double step, List<Double> density) {
  private static final int SHORTEST_SEGMENT = 16;
  private static final int LONGEST_SEGMENT = 1024;

  /** Leaves out each segment with a missing sample; empty if that leaves none. */
  static Optional<Spectrum> of(double[] samples, double rate) {
    int length = Math.min(LONGEST_SEGMENT, Integer.highestOneBit(samples.length / 4));
    if (length < SHORTEST_SEGMENT) {
      return Optional.empty();
    }
    Fft fft = new Fft(length);
    double[] taper = Taper.hann(length);
    double[] power = new double[length / 2 + 1];
    int segments = 0;
    for (int from = 0; from + length <= samples.length; from += length / 2) {
      double[] re = Arrays.copyOfRange(samples, from, from + length);
      double mean = Arrays.stream(re).sum() / length;
      if (!Double.isFinite(mean)) {
        continue;
      }
      double[] im = new double[length];
      Arrays.setAll(re, t -> (re[t] - mean) * taper[t]);
      fft.forward(re, im);
      for (int k = 0; k < power.length; k++) {
        power[k] += (k == 0 || k == length / 2 ? 1 : 2) * (re[k] * re[k] + im[k] * im[k]);
      }
      segments++;
    }
    if (segments == 0) {
      return Optional.empty();
    }
    double scale = segments * rate;
    return Optional.of(
        new Spectrum(rate / length, Arrays.stream(power).mapToObj(p -> p / scale).toList()));
  }
}
