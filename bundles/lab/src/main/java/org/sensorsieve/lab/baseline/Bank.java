package org.sensorsieve.lab.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.GroupTestService;
import org.sensorsieve.core.engine.ZoneTester;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.core.strategy.StrategySettings;

/**
 * A bank of filters, each without one sensor. A filter's energy is taken as a logarithm less the
 * bank's median, which removes the level of excitation, and held against limits that are
 * cross-fitted on the zone's folds.
 */
final class Bank {
  /** The most calibrations kept for one zone. */
  private static final int KEPT = 16;

  /** Held-out data is cut into at least so many pieces, so that their spread can be estimated. */
  private static final int PIECES = 8;

  private static final int MOST_PIECES_A_FOLD = 12;

  private record Key(List<Integer> sensors, int length) {}

  private final GroupTestService kalman;
  private final Map<StateSpace, Map<List<Integer>, Filter>> filters =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final String name;
  private final boolean againstReference;
  private final Map<StateSpace, Map<Key, BankLimits>> calibrations = new WeakHashMap<>();

  /**
   * A bank with no calibration yet.
   *
   * @param againstReference whether to compare each filter with that of all sensors, and not with
   *     the readings
   */
  Bank(String name, boolean againstReference, GroupTestService kalman) {
    this.kalman = kalman;
    this.name = name;
    this.againstReference = againstReference;
  }

  Search start(int sensors, Map<String, String> settings) {
    int bound = new StrategySettings(name, settings, "bound").count("bound", 1, 1);
    return tester -> Flags.findings(sensors, isolate(Flags.zoneTester(name, tester), bound));
  }

  private Set<Integer> isolate(ZoneTester tester, int bound) {
    if (tester.model().kind() != ModelKind.VIBRATION) {
      throw new InputException(
          "This strategy filters the states of a model of vibration, and these tags are slow. Choose joint, cgt, bgt or kf-bgt.");
    }
    List<Integer> sensors = tester.available();
    if (sensors.size() <= tester.smallestPool()) {
      return Set.of();
    }
    if (tester.remaining() < sensors.size()) {
      throw new InputException(
          "%s needs one test for each of the %s sensors, and may run only %s. Allow more tests."
              .formatted(name, sensors.size(), tester.remaining()));
    }
    double[][] channels =
        centred(tester.window(), c -> tester.model().scales().get(tester.zone().sensors().get(c)));
    double[] scores =
        limits(tester, channels[sensors.get(0)].length)
            .scores(
                suspicions(tester, tester.zone().system(), channels),
                tester.options().falseAlarmRate());
    Set<Integer> faulty =
        IntStream.range(0, scores.length)
            .boxed()
            .filter(at -> scores[at] > 1)
            .sorted(Comparator.comparingDouble(at -> -scores[at]))
            .limit(bound)
            .map(sensors::get)
            .collect(Collectors.toSet());
    for (int out : sensors) {
      int[] rest = sensors.stream().mapToInt(s -> s).filter(s -> s != out).toArray();
      double worst =
          Arrays.stream(rest)
              .filter(faulty::contains)
              .mapToDouble(s -> scores[sensors.indexOf(s)])
              .max()
              .orElse(0);
      tester.count(Pool.of(rest), new Outcome(worst > 1, worst));
    }
    return faulty;
  }

  private synchronized BankLimits limits(ZoneTester tester, int length) {
    Map<Key, BankLimits> known =
        calibrations.computeIfAbsent(tester.zone().system(), system -> new HashMap<>());
    if (known.size() >= KEPT) {
      known.clear();
    }
    return known.computeIfAbsent(
        new Key(tester.available(), length), key -> calibrate(tester, length));
  }

  private BankLimits calibrate(ZoneTester tester, int length) {
    List<Fold> folds = tester.zone().folds();
    long total = folds.stream().flatMap(f -> f.heldOut().stream()).mapToLong(Window::length).sum();
    long wanted = Math.max(1, Math.min(length, total / PIECES));
    List<double[]> healthy = new ArrayList<>();
    for (Fold fold : folds) {
      int before = healthy.size();
      for (Window stretch : fold.heldOut()) {
        int pieces = (int) Math.max(1, stretch.length() / wanted);
        int size = Math.min(length, stretch.length() / pieces);
        for (int at = 0; at < pieces && healthy.size() - before < MOST_PIECES_A_FOLD; at++) {
          double[][] piece = centred(stretch.slice(at * size, (at + 1) * size), c -> 1);
          healthy.add(suspicions(tester, fold.system(), piece));
        }
      }
    }
    return new BankLimits(healthy);
  }

  /** For each available sensor, a figure that is the higher the more its filter points at it. */
  private double[] suspicions(ZoneTester tester, StateSpace system, double[][] channels) {
    Zone zone = tester.zone();
    int[] all =
        IntStream.concat(
                tester.available().stream().mapToInt(s -> s),
                IntStream.range(zone.sensors().size() - zone.inputs(), zone.sensors().size()))
            .distinct()
            .toArray();
    int length = channels[all[0]].length;
    double[][] reference = new double[againstReference ? length : 0][];
    if (againstReference) {
      filter(system, all)
          .run(channels, (sample, state, innovation) -> reference[sample] = innovation.clone());
    }
    double[] logs = new double[tester.available().size()];
    for (int at = 0; at < logs.length; at++) {
      int out = all[at];
      Filter filter = filter(system, Arrays.stream(all).filter(s -> s != out).toArray());
      Energy energy = new Energy(filter.innovation(), Math.min(length / 4, 128), reference, at);
      filter.run(channels, energy);
      logs[at] = Math.log(energy.sum() + Double.MIN_NORMAL);
    }
    double median = Samples.median(logs);
    return Arrays.stream(logs).map(log -> againstReference ? log - median : median - log).toArray();
  }

  /** Gains are solved once, as a bank in service would keep them. */
  private Filter filter(StateSpace system, int[] channels) {
    Map<List<Integer>, Filter> known =
        filters.computeIfAbsent(system, unused -> new ConcurrentHashMap<>());
    if (known.size() > KEPT * system.channels()) {
      known.clear();
    }
    return known.computeIfAbsent(
        Arrays.stream(channels).boxed().toList(), unused -> kalman.filter(system, channels));
  }

  private static double[][] centred(Window window, IntToDoubleFunction scale) {
    double[][] channels = new double[window.sensors()][];
    for (int s = 0; s < channels.length; s++) {
      double[] channel = window.channel(s);
      double mean = Arrays.stream(channel).filter(Double::isFinite).average().orElse(0);
      double unit = scale.applyAsDouble(s);
      channels[s] =
          Arrays.stream(channel).map(x -> Double.isFinite(x) ? (x - mean) / unit : 0).toArray();
    }
    return channels;
  }
}
