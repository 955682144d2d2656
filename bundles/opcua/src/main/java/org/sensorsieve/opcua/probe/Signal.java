package org.sensorsieve.opcua.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.sort.Nature;

/** What was heard of one sensor. Times are in nanoseconds. */
final class Signal {
  private static final double SECOND = 1e9;

  /** Enough to tell a rate and its regularity, in bounded memory. */
  private static final int MOST_STEPS = 1000;

  /** The jitter that a monitor tolerates, as a share of the sampling interval. */
  private static final double JITTER = 0.3;

  /** The share of steps that may be out of line in a signal that counts as regular. */
  private static final double ODD_STEPS = 0.1;

  /** So many values tell what a tag is. */
  private static final int FEWEST_VALUES = 8;

  private final List<Double> steps = new ArrayList<>();
  private int deliveries;
  private int blockLength;
  private long last;
  private long arrival;
  private final NavigableMap<Long, Double> live = new TreeMap<>();
  private final NavigableMap<Long, Double> past = new TreeMap<>();
  private double history;
  private String unit = "";
  private String quality = "";

  void add(long time, double[] values, long now) {
    // The first value of a subscription may be of any age.
    if (++deliveries > 2 && steps.size() < MOST_STEPS) {
      steps.add((time - last) / SECOND / blockLength);
    }
    last = time;
    arrival = now;
    blockLength = values.length;
    if (deliveries > 1
        && values.length == 1
        && Double.isFinite(values[0])
        && live.size() < MOST_STEPS) {
      live.put(time, values[0]);
    }
  }

  void past(long[] times, double[] values) {
    history = times.length == 0 ? 0 : (times[times.length - 1] - times[0]) / SECOND;
    IntStream.range(Math.max(0, times.length - MOST_STEPS), times.length)
        .filter(t -> Double.isFinite(values[t]))
        .forEach(t -> past.put(times[t], values[t]));
  }

  /** The seconds that its history spans, as far as it was read. */
  double history() {
    return history;
  }

  String unit() {
    return unit;
  }

  void unit(String named) {
    unit = named;
  }

  /** Whether it is sampled like vibration. */
  boolean fast() {
    return rate().orElse(0) > Nature.FASTEST_LEVEL;
  }

  /** How it is logged, if enough came to tell. */
  Optional<Cadence> cadence() {
    return Cadence.of(stamps(), values());
  }

  /** Empty if too little came to tell. */
  Optional<Nature> nature() {
    if (blockLength > 1) {
      return fast() ? Optional.of(Nature.VIBRATION) : Optional.empty();
    }
    return cadence()
        .filter(unused -> known().size() >= FEWEST_VALUES)
        .map(cadence -> Nature.of(stamps(), values(), cadence));
  }

  /** The history tells more of a slow tag than a moment's listening does. */
  private NavigableMap<Long, Double> known() {
    return !fast() && past.size() > live.size() ? past : live;
  }

  private long[] stamps() {
    return known().keySet().stream().mapToLong(time -> time).toArray();
  }

  private double[] values() {
    return known().values().stream().mapToDouble(value -> value).toArray();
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
