package org.sensorsieve.core.data;

import java.util.Arrays;

/** How a {@link Window} keeps one sensor's samples. Nothing changes them once it has them. */
sealed interface SampleArray {
  int length();

  double at(int sample);

  /** A new array of the samples from {@code from} up to, but without, {@code to}. */
  default double[] copy(int from, int to) {
    double[] part = new double[to - from];
    for (int i = 0; i < part.length; i++) {
      part[i] = at(from + i);
    }
    return part;
  }

  /** As they came. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Exact(double[] samples) implements SampleArray {
    @Override
    public int length() {
      return samples.length;
    }

    @Override
    public double at(int sample) {
      return samples[sample];
    }

    @Override
    public double[] copy(int from, int to) {
      return Arrays.copyOfRange(samples, from, to);
    }
  }

  /** In half the room: 24 bits of each sample's distance from a level. */
  @SuppressWarnings("ArrayRecordComponent") // Likewise.
  record Narrow(double level, float[] distances) implements SampleArray {
    @Override
    public int length() {
      return distances.length;
    }

    @Override
    public double at(int sample) {
      return level + distances[sample];
    }
  }

  /** One after the other, without a copy. */
  record Joined(SampleArray first, SampleArray second) implements SampleArray {
    @Override
    public int length() {
      return first.length() + second.length();
    }

    @Override
    public double at(int sample) {
      return sample < first.length() ? first.at(sample) : second.at(sample - first.length());
    }
  }
}
