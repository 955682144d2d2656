package org.sensorsieve.core.model;

/** The steady-state Kalman filter of some channels of a system. Safe to share between threads. */
public interface Filter {
  /** Hears each step. Both arrays are reused. */
  @FunctionalInterface
  interface Listener {
    /**
     * One step.
     *
     * @param state the prediction of this sample's state
     * @param innovation for each of the filter's channels, the reading less its prediction
     */
    void step(int sample, double[] state, double[] innovation);
  }

  /** The predictor's gain, states by the filter's channels. */
  Matrix gain();

  /** The covariance of the innovation. */
  Matrix innovation();

  /**
   * Filters from a zero state, allocating nothing for each sample.
   *
   * @param channels {@code [channel of the system][sample]}, scaled and centred; only the filter's
   *     own are read
   */
  void run(double[][] channels, Listener listener);
}
