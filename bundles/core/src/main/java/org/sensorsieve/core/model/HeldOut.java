package org.sensorsieve.core.model;

import java.nio.FloatBuffer;
import java.time.Instant;
import java.util.Arrays;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/**
 * A stretch of healthy data as a model keeps it: each channel's level, and its samples less that
 * level in single precision. That halves the memory of a large network's model.
 */
public final class HeldOut {
  private final Instant start;
  private final double rate;
  private final double[] levels;
  private final FloatBuffer[] samples;

  private HeldOut(Instant start, double rate, double[] levels, FloatBuffer[] samples) {
    this.start = start;
    this.rate = rate;
    this.levels = levels;
    this.samples = samples;
  }

  /** Takes over the arrays and buffers without a copy. */
  public static HeldOut adopt(Instant start, double rate, double[] levels, FloatBuffer[] samples) {
    return new HeldOut(start, rate, levels, samples);
  }

  public static HeldOut of(Window window) {
    double[] levels = new double[window.sensors()];
    float[][] samples = new float[levels.length][window.length()];
    for (int s = 0; s < levels.length; s++) {
      double[] values = window.channel(s);
      levels[s] = Samples.mean(values);
      for (int t = 0; t < values.length; t++) {
        samples[s][t] = (float) (values[t] - levels[s]);
      }
    }
    return new HeldOut(
        window.start(),
        window.rate(),
        levels,
        Arrays.stream(samples).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new));
  }

  /** Its time is known only in the training that made it. */
  public Instant start() {
    return start;
  }

  public Instant end() {
    return start.plusNanos(Math.round(length() * 1e9 / rate));
  }

  public int length() {
    return samples[0].capacity();
  }

  public double level(int channel) {
    return levels[channel];
  }

  /** A copy of a channel, less its level. */
  public float[] aboutLevel(int channel) {
    float[] copy = new float[length()];
    samples[channel].get(0, copy);
    return copy;
  }

  /** The given channels, in the given order. They share their samples with this. */
  public HeldOut select(int... channels) {
    return new HeldOut(
        start,
        rate,
        Arrays.stream(channels).mapToDouble(c -> levels[c]).toArray(),
        Arrays.stream(channels).mapToObj(c -> samples[c]).toArray(FloatBuffer[]::new));
  }

  public Window window() {
    float[][] distances = new float[levels.length][];
    Arrays.setAll(distances, this::aboutLevel);
    return Window.adopt(start, rate, levels, distances);
  }
}
