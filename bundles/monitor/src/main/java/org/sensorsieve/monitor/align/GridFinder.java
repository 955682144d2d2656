package org.sensorsieve.monitor.align;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.core.align.RateFit;
import org.sensorsieve.core.align.Rates;

/** Keeps deliveries that have no place on a grid yet, and finds the grid that they lie on. */
public final class GridFinder {
  /** A sample or a block of them. */
  static final class Delivery {
    final long time;
    final double[] values;

    Delivery(long time, double[] values) {
      this.time = time;
      this.values = values;
    }
  }

  private static final long SECOND = 1_000_000_000L;

  /**
   * The values that may be kept; or so many of each sensor, or a wide network could not tell its
   * rate.
   */
  private static final int BUDGET = 4_000_000;

  private static final long BUDGET_EACH = 1024;
  private static final int OVERHEAD = 8;
  private static final int SAMPLES = 256;

  /** A sensor with so many deliveries has a say in the rate, however many the others have. */
  private static final int TELLING = 8;

  /**
   * The shares by which a rate is rounded: what a logger's crystal is off by, and what a grid can
   * still follow.
   */
  private static final double LEAST_ERROR = 5e-4;

  private static final double MOST_ERROR = 5e-3;

  private final List<List<Delivery>> kept = new ArrayList<>();
  private long weight;
  private boolean enough;

  public GridFinder(int sensors) {
    for (int s = 0; s < sensors; s++) {
      kept.add(new ArrayList<>());
    }
  }

  public void add(int sensor, long time, double[] values) {
    List<Delivery> list = kept.get(sensor);
    list.add(new Delivery(time, values.clone()));
    weight += values.length + OVERHEAD;
    int count = list.size();
    // From the second delivery: a subscription's first value may be of any age.
    long span = count < 2 ? 0 : time - list.get(1).time;
    enough |=
        values.length == 1
            ? count >= SAMPLES || (count >= 32 && span >= 5 * SECOND)
            : (count >= 8 && span >= 2 * SECOND) || (count >= 4 && span >= 10 * SECOND);
  }

  public void forget(int sensor) {
    List<Delivery> list = kept.get(sensor);
    if (!list.isEmpty()) {
      list.forEach(delivery -> weight -= delivery.values.length + OVERHEAD);
      list.clear();
    }
  }

  List<Delivery> of(int sensor) {
    return kept.get(sensor);
  }

  /** How many deliveries of a sensor are kept. */
  public int count(int sensor) {
    return kept.get(sensor).size();
  }

  /** How many samples these have. */
  public long samples(int sensor) {
    return kept.get(sensor).stream().mapToLong(delivery -> delivery.values.length).sum();
  }

  /** One sensor's rate where it has no gap; NaN if time stands still. */
  public double rate(int sensor) {
    return SECOND / period(kept.get(sensor));
  }

  /** One sensor's samples a second, gaps included; infinite if time stands still. */
  public double meanRate(int sensor) {
    List<Delivery> list = kept.get(sensor);
    if (list.size() <= 2) {
      return 0;
    }
    // From the second delivery: a subscription's first value may be of any age.
    double samples =
        list.subList(1, list.size() - 1).stream()
            .mapToLong(delivery -> delivery.values.length)
            .sum();
    return samples * SECOND / Math.abs(list.get(list.size() - 1).time - list.get(1).time);
  }

  /** Gives a sensor's deliveries to a feed, in which it has another place. */
  public void handOver(int sensor, Feed feed, int place) {
    kept.get(sensor).forEach(delivery -> feed.block(place, delivery.time, delivery.values));
    forget(sensor);
  }

  /** Whether the rate can be told well, or must be told now. */
  boolean ready() {
    return enough || full();
  }

  /** Whether some sensor has sent more than the last value that a new subscription begins with. */
  boolean holdsTrace() {
    return kept.stream()
        .anyMatch(
            list -> list.stream().mapToInt(delivery -> delivery.values.length).sum() >= SAMPLES);
  }

  boolean isEmpty() {
    return weight == 0;
  }

  public boolean full() {
    return weight > Math.max(BUDGET, BUDGET_EACH * kept.size());
  }

  /** The rate of most sensors, rounded where that is within the error; NaN if time stands still. */
  double rate() {
    int most = kept.stream().mapToInt(List::size).max().orElse(0);
    int fewest = Math.max(2, Math.min(TELLING, most / 2));
    double[] periods =
        kept.stream()
            .filter(list -> list.size() >= fewest)
            .mapToDouble(GridFinder::period)
            .filter(period -> period > 0)
            .sorted()
            .toArray();
    if (periods.length == 0) {
      return Double.NaN;
    }
    double rate = SECOND / periods[(periods.length - 1) / 2];
    // Jitter shows as a scatter among the sensors.
    double scatter = periods[periods.length * 3 / 4] / periods[periods.length / 4] - 1;
    double error = Math.max(LEAST_ERROR, Math.min(MOST_ERROR, 2 * scatter));
    return Rates.roundest(rate, error);
  }

  /** The time of a sensor's first delivery that another follows closely, if there is one. */
  OptionalLong start(int sensor, double period) {
    List<Delivery> list = sorted(kept.get(sensor));
    for (int i = 0; i + 1 < list.size(); i++) {
      if (list.get(i + 1).time - list.get(i).time
          < (2.0 * list.get(i).values.length + 1) * period) {
        return OptionalLong.of(list.get(i).time);
      }
    }
    // A trace that comes as one block has none to follow it.
    return list.stream()
        .filter(delivery -> delivery.values.length >= SAMPLES)
        .mapToLong(delivery -> delivery.time)
        .max();
  }

  private static List<Delivery> sorted(List<Delivery> list) {
    List<Delivery> sorted = new ArrayList<>();
    for (Delivery next : list.stream().sorted(Comparator.comparingLong(d -> d.time)).toList()) {
      if (sorted.isEmpty() || sorted.get(sorted.size() - 1).time != next.time) {
        sorted.add(next);
      }
    }
    return sorted;
  }

  /** In nanoseconds; NaN without two times. */
  private static double period(List<Delivery> deliveries) {
    List<Delivery> list = sorted(deliveries);
    long last = list.isEmpty() ? 0 : list.get(list.size() - 1).time;
    double[] times =
        list.stream().mapToDouble(each -> ((double) (each.time - last)) / SECOND).toArray();
    int[] counts = list.stream().mapToInt(each -> each.values.length).toArray();
    return SECOND * RateFit.of(times, counts).period();
  }
}
