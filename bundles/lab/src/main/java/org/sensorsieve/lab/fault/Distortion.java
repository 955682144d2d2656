package org.sensorsieve.lab.fault;

import java.time.Duration;
import java.time.Instant;
import org.sensorsieve.core.data.Window;

/** A fault at work on one sensor. It takes the true samples one by one, in order. */
@FunctionalInterface
public interface Distortion {
  /** What the sensor reports for a true sample, so many seconds after the onset. */
  double report(double sample, double seconds);

  /** One sensor's samples of a window, distorted from a sample on. */
  default double[] apply(Window window, int sensor, int from, Instant onset) {
    Duration age = Duration.between(onset, window.start());
    double seconds = age.toSeconds() + age.toNanosPart() / 1e9;
    double[] samples = window.channel(sensor);
    for (int t = from; t < samples.length; t++) {
      samples[t] = report(samples[t], seconds + t / window.rate());
    }
    return samples;
  }
}
