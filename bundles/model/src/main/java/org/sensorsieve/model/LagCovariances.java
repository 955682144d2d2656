package org.sensorsieve.model;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/**
 * R(k) = E[y(t + k) y(t)'] of p channels, for k from 0 to a longest lag. Stretches count as zero
 * outside themselves, which keeps every block Toeplitz matrix of R positive and so the model
 * stable.
 */
final class LagCovariances {
  /**
   * White noise that every channel is given, as a share of its variance: a floor for empty bands.
   */
  static final double NOISE_FLOOR = 1e-5;

  private static final double DEAD_BAND = 1.5;

  // sums[a][k * p + b] is the sum over t of y_a(t + k) y_b(t).
  private final double[][] sums;
  private long samples;

  private LagCovariances(int channels, int width) {
    sums = new double[channels][width];
  }

  static LagCovariances of(List<Window> stretches, int longestLag, int frame) {
    int p = stretches.get(0).sensors();
    LagCovariances result = new LagCovariances(p, (longestLag + 1) * p);
    stretches.forEach(stretch -> result.add(levelled(stretch, frame)));
    return result;
  }

  static LagCovariances sum(List<LagCovariances> parts) {
    LagCovariances total = new LagCovariances(parts.get(0).channels(), parts.get(0).sums[0].length);
    for (LagCovariances part : parts) {
      total.samples += part.samples;
      for (int a = 0; a < total.channels(); a++) {
        for (int j = 0; j < total.sums[a].length; j++) {
          total.sums[a][j] += part.sums[a][j];
        }
      }
    }
    return total;
  }

  int channels() {
    return sums.length;
  }

  long samples() {
    return samples;
  }

  /** The matrix whose p by p block (i, j) is R(first + down * i + across * j). */
  DMatrixRMaj blocks(int rows, int columns, int first, int down, int across) {
    int p = channels();
    DMatrixRMaj result = new DMatrixRMaj(rows * p, columns * p);
    for (int i = 0; i < rows * p; i++) {
      for (int j = 0; j < columns * p; j++) {
        int lag = first + down * (i / p) + across * (j / p);
        double value =
            (lag >= 0 ? sums[i % p][lag * p + j % p] : sums[j % p][-lag * p + i % p]) / samples;
        result.unsafe_set(
            i, j, lag == 0 && i % p == j % p ? value + NOISE_FLOOR * Math.max(value, 1e-3) : value);
      }
    }
    return result;
  }

  /**
   * Removes the level and evens out the excitation, so that a quiet minute weighs as much as a loud
   * one.
   */
  private static double[][] levelled(Window stretch, int frame) {
    int length = stretch.length();
    double[][] channels = new double[stretch.sensors()][];
    double[] loudness = new double[length];
    for (int s = 0; s < channels.length; s++) {
      double[] values = Samples.bridged(stretch.channel(s));
      double first = values[0];
      Arrays.setAll(values, t -> values[t] - first);
      double[] level = Samples.smoothed(values, frame);
      Arrays.setAll(values, t -> values[t] - level[t]);
      double[] power = Samples.smoothed(Arrays.stream(values).map(v -> v * v).toArray(), frame);
      for (int t = 0; t < length; t++) {
        loudness[t] += Math.sqrt(Math.max(0, power[t])) / channels.length;
      }
      channels[s] = values;
    }
    double[] envelope = Samples.smoothed(loudness, frame);
    double usual = Samples.median(envelope);
    double ramp = frame / 8.0;
    for (int t = 0; t < length; t++) {
      double edge = Math.sin(Math.PI / 2 * Math.min(1, (Math.min(t, length - 1 - t) + 0.5) / ramp));
      // Small swings are the modes' own beating; evening those out would add damping.
      double level = Math.max(envelope[t] / DEAD_BAND, Math.min(envelope[t] * DEAD_BAND, usual));
      double weight = edge * edge / (level + 1e-9);
      for (double[] channel : channels) {
        channel[t] *= weight;
      }
    }
    return channels;
  }

  private void add(double[][] channels) {
    int p = channels();
    int width = sums[0].length;
    int length = channels[0].length;
    samples += length;
    // Each holds y(t), y(t - 1), ... Two times are added in one pass to halve the stores.
    double[] early = new double[width];
    double[] late = new double[width];
    for (int t = 0; t < length; t += 2) {
      System.arraycopy(late, 0, early, p, width - p);
      for (int a = 0; a < p; a++) {
        early[a] = channels[a][t];
        late[a] = t + 1 < length ? channels[a][t + 1] : 0;
      }
      System.arraycopy(early, 0, late, p, width - p);
      for (int a = 0; a < p; a++) {
        accumulate(sums[a], early[a], early, late[a], late);
      }
    }
  }

  private static void accumulate(double[] sum, double a, double[] x, double b, double[] y) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += a * x[j] + b * y[j];
    }
  }
}
