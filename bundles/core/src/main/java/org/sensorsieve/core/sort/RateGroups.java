package org.sensorsieve.core.sort;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sensorsieve.core.engine.ZoneTests;

/** Which sensors are logged at rates so alike that they are judged together, in files and live. */
public final class RateGroups {
  /** Slow sensors are judged apart if one set is logged so many times as often as the other. */
  private static final double APART = 8;

  /** A sensor so many times faster or slower than the middle one of its set is no witness there. */
  private static final double REACH = 60;

  /** Rates of vibration that differ by less are one rate, measured briefly. */
  public static final double SAME_RATE = 0.15;

  private RateGroups() {}

  /** Slow sensors in sets, each with the fastest first. A set may be too small to be judged. */
  public static <T> List<List<T>> ofLevels(Collection<T> sensors, ToDoubleFunction<T> rate) {
    return parted(sensors, rate, APART, REACH);
  }

  /** The same for sensors that vibrate, whose samples cannot be held. */
  public static <T> List<List<T>> ofVibration(Collection<T> sensors, ToDoubleFunction<T> rate) {
    return parted(sensors, rate, 1 + SAME_RATE, 1 + SAME_RATE);
  }

  /** The sensor of a set whose rate is that of its rows. */
  public static <T> T middle(List<T> set) {
    return set.get((set.size() - 1) / 2);
  }

  /**
   * Parted where the rate leaps and both sides have enough sensors, and then around each middle.
   */
  private static <T> List<List<T>> parted(
      Collection<T> sensors, ToDoubleFunction<T> rate, double leap, double reach) {
    List<T> sorted = sensors.stream().sorted(Comparator.comparingDouble(rate).reversed()).toList();
    List<List<T>> sets = new ArrayList<>();
    for (int from = 0, to = 1; to <= sorted.size(); to++) {
      if (to == sorted.size()
          || (Math.min(to - from, sorted.size() - to) >= ZoneTests.SMALLEST_POOL
              && rate.applyAsDouble(sorted.get(to - 1))
                  >= leap * rate.applyAsDouble(sorted.get(to)))) {
        addWithinReach(sorted.subList(from, to), rate, reach, sets);
        from = to;
      }
    }
    return sets;
  }

  private static <T> void addWithinReach(
      List<T> set, ToDoubleFunction<T> rate, double reach, List<List<T>> sets) {
    if (set.isEmpty()) {
      return;
    }
    double middle = rate.applyAsDouble(middle(set));
    double most = reach * (1 + 1e-9);
    int from = (int) set.stream().filter(each -> rate.applyAsDouble(each) > most * middle).count();
    int to = (int) set.stream().filter(each -> most * rate.applyAsDouble(each) >= middle).count();
    addWithinReach(set.subList(0, from), rate, reach, sets);
    sets.add(set.subList(from, to));
    addWithinReach(set.subList(to, set.size()), rate, reach, sets);
  }
}
