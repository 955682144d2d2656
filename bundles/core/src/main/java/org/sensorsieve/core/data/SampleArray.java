package org.sensorsieve.core.data;

/** How a {@link Window} keeps one sensor's samples. Nothing changes them once it has them. */
sealed interface SampleArray {
  int length();

  double at(int sample);

  /** A new array of the samples from {@code from} up to, but without, {@code to}. */
  default double[] copy(int from, int to) {
    double[] part = new double[to - from];
    copy(from, to, part, 0);
    return part;
  }

  /** Writes those samples into an array, from a position on. */
  void copy(int from, int to, double[] into, int at);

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
    public void copy(int from, int to, double[] into, int at) {
      System.arraycopy(samples, from, into, at, to - from);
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

    @Override
    public void copy(int from, int to, double[] into, int at) {
      for (int i = 0; i < to - from; i++) {
        into[at + i] = level + distances[from + i];
      }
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

    @Override
    public void copy(int from, int to, double[] into, int at) {
      int seam = Math.max(from, Math.min(to, first.length()));
      if (from < seam) {
        first.copy(from, seam, into, at);
      }
      if (seam < to) {
        second.copy(seam - first.length(), to - first.length(), into, at + seam - from);
      }
    }
  }
}
