package org.sensorsieve.monitor.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Wildcards;

/**
 * A feed that holds the last value of each temperature tag, which may be slow or report only on
 * change, and passes all other tags on as sensors.
 */
public final class TagSorter extends ForwardingFeed {
  private static final String TOPIC = "sensorsieve temperature";

  private final Predicate<String> isTemperature;
  private final Predicate<String> isInput;
  private final boolean expected;
  private List<String> declared = List.of();
  private List<String> temperatures = List.of();

  /** For each tag its place among the sensors, and among the temperatures; -1 where it has none. */
  private int[] places = new int[0];

  private int[] thermometers = new int[0];

  private double[] degrees = new double[0];

  /** A temperature that is named as an input too is also passed on. */
  public TagSorter(Feed sensors, Wildcards temperatures, Wildcards inputs) {
    super(sensors);
    expected = !temperatures.patterns().isEmpty();
    isTemperature = temperatures.matcher();
    isInput = inputs.matcher();
  }

  /** The declared tags that are temperatures. */
  public synchronized List<String> temperatures() {
    return temperatures;
  }

  /** The mean of the temperatures whose last value was good; NaN if there is none. */
  public synchronized double temperature() {
    return Arrays.stream(degrees).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  /** The temperatures that have no good value. */
  public synchronized List<String> lacking() {
    return IntStream.range(0, degrees.length)
        .filter(t -> !Double.isFinite(degrees[t]))
        .mapToObj(temperatures::get)
        .toList();
  }

  @Override
  public synchronized void declare(List<String> tags) {
    if (tags.equals(declared)) {
      return;
    }
    declared = List.copyOf(tags);
    List<String> others = new ArrayList<>();
    List<String> slow = new ArrayList<>();
    places = new int[declared.size()];
    thermometers = new int[declared.size()];
    for (int t = 0; t < places.length; t++) {
      String tag = declared.get(t);
      boolean temperature = isTemperature.test(tag);
      thermometers[t] = temperature ? slow.size() : -1;
      places[t] = temperature && !isInput.test(tag) ? -1 : others.size();
      if (temperature) {
        slow.add(tag);
      }
      if (places[t] >= 0) {
        others.add(tag);
      }
    }
    degrees =
        slow.stream()
            .mapToDouble(
                tag -> temperatures.contains(tag) ? degrees[temperatures.indexOf(tag)] : Double.NaN)
            .toArray();
    temperatures = List.copyOf(slow);
    if (expected && !declared.isEmpty() && (slow.isEmpty() || others.isEmpty())) {
      warn(
          TOPIC,
          "The key \"temperature.tags\" matches %s of the source's tags, which are %s. Name the temperatures among them."
              .formatted(slow.isEmpty() ? "none" : "all", SensorNames.some(declared)));
    } else {
      withdraw(TOPIC);
    }
    next.declare(others);
  }

  @Override
  public synchronized void sample(int tag, long timeNanos, double value) {
    hold(tag, value);
    if (place(tag) >= 0) {
      next.sample(place(tag), timeNanos, value);
    }
  }

  @Override
  public synchronized void block(int tag, long firstNanos, double[] values) {
    if (values.length > 0) {
      hold(tag, values[values.length - 1]);
    }
    if (place(tag) >= 0) {
      next.block(place(tag), firstNanos, values);
    }
  }

  @Override
  public synchronized void badQuality(int tag, String reason, boolean deviceFailure) {
    hold(tag, Double.NaN);
    next.badQuality(place(tag), reason, deviceFailure);
  }

  /** A tag that was not declared is passed on as a sensor that was not. */
  @Override
  protected synchronized int place(int tag) {
    return tag >= 0 && tag < places.length ? places[tag] : Integer.MAX_VALUE;
  }

  private void hold(int tag, double value) {
    if (tag >= 0 && tag < thermometers.length && thermometers[tag] >= 0) {
      degrees[thermometers[tag]] = value;
    }
  }
}
