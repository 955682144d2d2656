package org.sensorsieve.core.engine;

import java.util.List;

/**
 * What a group test measures of each member: one number for each way of being wrong, 0 while the
 * sensor is as it was in training.
 */
public enum Symptom {
  /** The log of the reading over its prediction. */
  GAIN,
  /** The samples that it runs behind its prediction. */
  LAG,
  /** The log of its residual's power over the healthy one, across the high frequencies. */
  NOISE,
  /** The same at the lowest frequencies. */
  DRIFT,
  /** The share by which it falls short of its highest crest. */
  CREST,
  /** Up to 2 if its sign is reversed. */
  FLIP,
  /**
   * The log of its residual's power over the healthy one, in the one band where that is clearest.
   */
  BAND,
  /** The log of its residual's squared peak over the healthy one. */
  SPIKE,
  /** The log of its own noise floor in training over its power now. */
  FADE,
  /** How far its correlation with its prediction falls short of what is to be expected. */
  ASTRAY,
  /**
   * A slow sensor's reading less its prediction, in sigma. The reading's unit is that prediction.
   */
  BIAS,
  /** How that bias grows with the prediction from window to window: its gain less one. */
  SLOPE,
  /** How far its prediction moved while it repeated one value. */
  STILL;

  /** So many symptoms of one sensor share its false-alarm rate. */
  private static final int CHECKS = 5;

  /** Those that can be slight, so that their evidence is added up over windows. */
  public static final List<Symptom> LASTING = List.of(GAIN, LAG, NOISE, DRIFT, CREST, BIAS, SLOPE);

  /** Whether a negative value is a fault too. */
  public boolean twoSided() {
    return this == GAIN || this == LAG || ofLevels();
  }

  /** Whether it is a part of the line through a slow sensor's residuals. */
  public boolean ofLevels() {
    return this == BIAS || this == SLOPE;
  }

  /**
   * The size that is no fault however certain: loggers and time stamps skew channels by up to half
   * a sample.
   */
  public double negligible() {
    return this == LAG ? 0.5 : 0;
  }

  /** The errors that a value must lie from 0 to count, if all symptoms share a false-alarm rate. */
  public static double limit(double falseAlarmRate) {
    return Limit.of(falseAlarmRate, CHECKS);
  }
}
