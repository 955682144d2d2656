package org.sensorsieve.core.model;

import java.time.Instant;
import java.util.Arrays;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/**
 * A stretch of healthy data as a model keeps it: each channel's level, and its samples less that
 * level in single precision. That halves the memory of a large network's model.
 */
public final class HeldOut {
  private final double rate;
  private final double[] levels;
  private final float[][] samples;

  private HeldOut(double rate, double[] levels, float[][] samples) {
    this.rate = rate;
    this.levels = levels;
    this.samples = samples;
  }

  /** Takes over the arrays without a copy. */
  public static HeldOut adopt(double rate, double[] levels, float[][] samples) {
    return new HeldOut(rate, levels, samples);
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
    return new HeldOut(window.rate(), levels, samples);
  }

  public int length() {
    return samples[0].length;
  }

  public double level(int channel) {
    return levels[channel];
  }

  /** A copy of a channel, less its level. */
  public float[] aboutLevel(int channel) {
    return samples[channel].clone();
  }

  /** The given channels, in the given order. They share their samples with this. */
  public HeldOut select(int... channels) {
    return new HeldOut(
        rate,
        Arrays.stream(channels).mapToDouble(c -> levels[c]).toArray(),
        Arrays.stream(channels).mapToObj(c -> samples[c]).toArray(float[][]::new));
  }

  public Window window() {
    double[][] channels = new double[levels.length][length()];
    for (int s = 0; s < channels.length; s++) {
      for (int t = 0; t < channels[s].length; t++) {
        channels[s][t] = levels[s] + samples[s][t];
      }
    }
    return Window.adopt(Instant.EPOCH, rate, channels);
  }
}
