package org.sensorsieve.lab.reproduce;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.fault.Spread;

/**
 * The first sensors of a recording, with Gaussian noise added to each.
 *
 * @param deviations by sensor, of the noise
 */
record NoisyRecording(Recording whole, List<Double> deviations, long seed) implements Recording {
  private static final int ROWS = 4096;

  /** Adds noise whose variance is a share of each sensor's own. */
  static NoisyRecording of(Recording whole, int sensors, double share, long seed) {
    double[] variances = new double[Math.min(sensors, whole.sensors().size())];
    long[] samples = {0};
    if (share > 0) {
      whole.read(
          ROWS,
          window -> {
            samples[0] += window.length();
            for (int s = 0; s < variances.length; s++) {
              double sigma = Spread.of(window.channel(s)).sigma();
              variances[s] += Double.isFinite(sigma) ? window.length() * sigma * sigma : 0;
            }
          });
    }
    return new NoisyRecording(
        whole,
        Arrays.stream(variances)
            .mapToObj(v -> Math.sqrt(share * v / Math.max(1, samples[0])))
            .toList(),
        seed);
  }

  @Override
  public String name() {
    return whole.name();
  }

  @Override
  public List<String> sensors() {
    return whole.sensors().subList(0, deviations.size());
  }

  @Override
  public double rate() {
    return whole.rate();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    List<SplittableRandom> noises =
        Stream.generate(new SplittableRandom(seed)::split).limit(deviations.size()).toList();
    whole.read(
        rows,
        window -> {
          double[][] channels = new double[deviations.size()][];
          for (int s = 0; s < channels.length; s++) {
            channels[s] = window.channel(s);
            double deviation = deviations.get(s);
            for (int t = 0; deviation > 0 && t < channels[s].length; t++) {
              channels[s][t] += deviation * noises.get(s).nextGaussian();
            }
          }
          consumer.accept(Window.adopt(window.start(), window.rate(), channels));
        });
  }
}
