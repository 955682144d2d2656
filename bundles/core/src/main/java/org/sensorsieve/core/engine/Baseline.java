package org.sensorsieve.core.engine;

/**
 * How a sensor that was replaced differs from the one in training.
 *
 * @param gain its reading over the old one's, negative if its sign is reversed
 * @param noise the variance of the white noise that it has in addition, in units of its scale
 * @param drift the same at the lowest frequencies
 * @param level of a slow sensor, how far it reads high at the mean of training, in units of its
 *     scale
 */
public record Baseline(double gain, double noise, double drift, double level) {
  /** Of the sensor that the model was trained on. */
  public static final Baseline TRAINED = new Baseline(1, 0, 0, 0);

  /** Whether it is noisier than the model expects, and so would disturb the others as a witness. */
  public boolean noisier() {
    return noise > 0 || drift > 0;
  }

  /** What the old sensor would have read, where both count from the mean of training. */
  public double corrected(double reading) {
    return (reading - level) / gain;
  }

  /** The reverse of {@link #corrected}. */
  public double read(double corrected) {
    return corrected * gain + level;
  }
}
