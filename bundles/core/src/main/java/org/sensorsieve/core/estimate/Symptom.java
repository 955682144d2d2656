package org.sensorsieve.core.estimate;

/**
 * The parameters of a sensor in a zone's likelihood: one number for each way of being wrong, 0
 * while the sensor is as it was in training. Variances are in units of the sensor's scale.
 */
public enum Symptom {
  /** The log of its gain. */
  GAIN,
  /** The samples that it runs late. */
  LAG,
  /** 2 if its sign is reversed. */
  FLIP,
  /** How its gain changes with frequency: -1 is a first-order low-pass. */
  RESPONSE,
  /** The variance of an added white noise. */
  NOISE,
  /** The variance that is added at the lowest frequencies. */
  DRIFT,
  /** The share by which it falls short of its highest crests. */
  CREST,
  /** The log of its residual's power over the healthy one, in the octave where that is clearest. */
  BAND,
  /** The log of its residual's squared peak over the healthy one. */
  SPIKE,
  /** The log of its own noise floor in training over its power now. */
  FADE,
  /** The share of its due correlation with its prediction that is lost. */
  DECORRELATION,
  /** How far a slow sensor reads high, in sigma. */
  BIAS,
  /** Its gain about the mean of training, less one. */
  SLOPE,
  /** Its gain about zero, less one: what an amplifier does to all its channels alike. */
  SCALE,
  /** How far its prediction moved while it repeated one value. */
  STILL;

  /** Whether it can be slight, so that its evidence is added up over windows. */
  public boolean addsUp() {
    return (relative() && this != FLIP) || this == NOISE || this == DRIFT || this == DECORRELATION;
  }

  /**
   * Whether it only says how sensors relate. It then has either sign, and one sensor's shows in the
   * others.
   */
  public boolean relative() {
    return corrigible() || this == RESPONSE || ofLevels();
  }

  /** Whether the likelihood undoes it, so that the sensor goes on witnessing the others. */
  public boolean corrigible() {
    return this == GAIN || this == LAG || this == FLIP;
  }

  /** Whether one logger, clock or amplifier can give several sensors the same value. */
  public boolean shareable() {
    return corrigible() || this == BIAS || this == SCALE;
  }

  /**
   * Whether it moves a slow sensor's level. Over a short time, each of these looks like the rest.
   */
  public boolean ofLevels() {
    return this == BIAS || this == SLOPE || this == SCALE;
  }
}
