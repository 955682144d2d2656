package org.sensorsieve.model;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;

/** Three modes at 100 Hz under white noise, seen by any number of sensors. */
final class Oscillators {
  static final double RATE = 100;
  static final double[] FREQUENCIES = {4, 11, 23};
  static final double DAMPING = 0.02;

  private Oscillators() {}

  static double[][] channels(int sensors, int length, long seed) {
    Random random = new Random(seed);
    double[][] channels = new double[sensors][length];
    for (int k = 0; k < FREQUENCIES.length; k++) {
      double angle = 2 * Math.PI * FREQUENCIES[k] / RATE;
      double radius = Math.exp(-DAMPING * angle);
      double re = 0;
      double im = 0;
      for (int t = -500; t < length; t++) {
        double next =
            radius * (Math.cos(angle) * re - Math.sin(angle) * im) + random.nextGaussian();
        im = radius * (Math.sin(angle) * re + Math.cos(angle) * im);
        re = next;
        for (int s = 0; s < sensors && t >= 0; s++) {
          channels[s][t] +=
              Math.sin((k + 1) * Math.PI * (s + 0.7) / (sensors + 1)) * re
                  + 0.1 * random.nextGaussian();
        }
      }
    }
    return channels;
  }

  static Recording recording(double[][] channels) {
    return Recording.of(
        "test.csv",
        IntStream.range(0, channels.length).mapToObj(s -> "s" + s).toList(),
        Window.adopt(Instant.EPOCH, RATE, channels));
  }

  static Model identify(Recording... recordings) {
    return identify(TrainingOptions.defaults(), recordings);
  }

  static Model identify(TrainingOptions options, Recording... recordings) {
    return new SubspaceModelService().identify(List.of(recordings), options, Progress.NONE);
  }
}
