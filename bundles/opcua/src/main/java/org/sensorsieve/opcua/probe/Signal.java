package org.sensorsieve.opcua.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.sensorsieve.core.signal.Samples;

/** What was heard of one sensor. Times are in nanoseconds. */
final class Signal {
  private static final double SECOND = 1e9;

  /** Enough to tell a rate and its regularity, in bounded memory. */
  private static final int MOST_STEPS = 1000;

  /** The jitter that a monitor tolerates, as a share of the sampling interval. */
  private static final double JITTER = 0.3;

  /** The share of steps that may be out of line in a signal that counts as regular. */
  private static final double ODD_STEPS = 0.1;

  /** So many changes that all count upwards are no measurement. */
  private static final int FEWEST_COUNTS = 8;

  private final List<Double> steps = new ArrayList<>();
  private int deliveries;
  private int blockLength;
  private long last;
  private long arrival;
  private double previous = Double.NaN;
  private long changes;
  private long counts;
  private String quality = "";

  void add(long time, double[] values, long now) {
    // The first value of a subscription may be of any age.
    if (++deliveries > 2 && steps.size() < MOST_STEPS) {
      steps.add((time - last) / SECOND / blockLength);
    }
    last = time;
    arrival = now;
    blockLength = values.length;
    for (int i = 0; deliveries > 1 && i < values.length; i++) {
      double step = values[i] - previous;
      changes += Math.abs(step) > 0 ? 1 : 0;
      counts += step > 0 && step == Math.rint(step) ? 1 : 0;
      previous = values[i];
    }
  }

  /** Why the values are of bad quality, or empty text. */
  String quality() {
    return quality;
  }

  void quality(String reason) {
    quality = reason;
  }

  int blockLength() {
    return blockLength;
  }

  /** Whether anything came after the value that every subscription begins with. */
  boolean heard() {
    return deliveries > 1;
  }

  /** Samples a second, if enough came to tell. */
  OptionalDouble rate() {
    // A gap or a stray timestamp says nothing of the rate of a signal that is regular.
    int odd = regular() ? (int) (ODD_STEPS * steps.size()) : 0;
    OptionalDouble step =
        steps.stream()
            .mapToDouble(one -> one)
            .sorted()
            .skip(odd)
            .limit(steps.size() - 2L * odd)
            .average();
    return step.orElse(0) > 0 ? OptionalDouble.of(1 / step.orElseThrow()) : OptionalDouble.empty();
  }

  /** Seconds between deliveries. */
  double interval() {
    return blockLength / rate().orElse(Double.POSITIVE_INFINITY);
  }

  boolean regular() {
    double usual = usualStep();
    return steps.stream().filter(step -> !isNear(step, usual)).count() <= ODD_STEPS * steps.size();
  }

  boolean constant() {
    return changes == 0 && steps.size() >= FEWEST_COUNTS;
  }

  /** It goes up in whole steps, and down only to wrap. */
  boolean counter() {
    return counts >= FEWEST_COUNTS && changes - counts <= 1;
  }

  /** Seconds by which its timestamps are ahead of our clock. */
  double lead() {
    return (last - arrival) / SECOND + interval();
  }

  private double usualStep() {
    return steps.isEmpty() ? 0 : Samples.median(steps.stream().mapToDouble(one -> one).toArray());
  }

  private static boolean isNear(double step, double usual) {
    return Math.abs(step - usual) <= 2 * JITTER * usual;
  }
}
