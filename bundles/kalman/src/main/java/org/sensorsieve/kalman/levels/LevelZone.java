package org.sensorsieve.kalman.levels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Sensitivity;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.kalman.cache.Cache;
import org.sensorsieve.kalman.cache.Lazy;

/**
 * The tests of one zone of slow tags. What they need is made on first use and kept in the model's
 * caches.
 */
final class LevelZone implements ZoneTests {
  /**
   * The chance to miss a fault of a member that has all its witnesses, and of one that has none.
   */
  private static final double LEAST_MISSED = 0.01;

  private static final double MOST_MISSED = 0.8;

  private final Model model;

  private final Zone zone;
  private final Cache tests;
  private final Lazy<Healthy> healthy;
  private final Map<Integer, RegressionForm> forms = new ConcurrentHashMap<>();

  /**
   * One model serves all conditions, since levels pass from one to another by degrees.
   *
   * @param learnt whether to learn from a block, given each channel's rows in it and in the one
   *     before, in units of its scale
   */
  LevelZone(
      Model model, List<Zone> conditions, Predicate<IntFunction<double[]>> learnt, Cache tests) {
    this.model = model;
    this.tests = tests;
    zone = conditions.get(0);
    healthy = new Lazy<>(() -> new Healthy(conditions, model.window(), learnt));
  }

  @Override
  public Observation observe(
      Optional<Window> past, Window window, List<Baseline> baselines, double followed) {
    return new LevelObservation(this, past, window, baselines);
  }

  @Override
  public double missRate(int[] pool, int member) {
    ToDoubleFunction<int[]> best =
        among ->
            Arrays.stream(among)
                .filter(c -> c != member)
                .mapToDouble(c -> affinity(member, c))
                .max()
                .orElse(0);
    double kept =
        test(sensors(), inputs(), member).witnessed
            ? best.applyAsDouble(pool) / (best.applyAsDouble(sensors()) + Double.MIN_NORMAL)
            : 0;
    return MOST_MISSED + kept * (LEAST_MISSED - MOST_MISSED);
  }

  @Override
  public double affinity(int channel, int other) {
    Moments moments = healthy().rows(healthy().witnesses(channel) ? other : channel).whole();
    int a = Block.level(channel);
    int b = Block.level(other);
    return Math.min(
        1,
        Math.pow(moments.covariance(a, b), 2)
            / (moments.covariance(a, a) * moments.covariance(b, b) + Double.MIN_NORMAL));
  }

  @Override
  public List<SensorFit> coverage(PipelineOptions options) {
    double limit = options.limit();
    List<SensorFit> fits = new ArrayList<>();
    for (int c = 0; c < zone.judged(); c++) {
      Regression test = test(sensors(), inputs(), c);
      Map<FaultKind, Double> seen =
          Sensitivity.of(symptom -> test.expected(symptom, limit), 1, limit);
      ToDoubleFunction<FaultKind> smallest =
          kind -> seen.getOrDefault(kind, Double.POSITIVE_INFINITY);
      fits.add(
          new SensorFit(
              name(c),
              Math.max(0, 1 - test.rowError * test.rowError),
              smallest.applyAsDouble(FaultKind.GAIN),
              smallest.applyAsDouble(FaultKind.NOISE),
              smallest.applyAsDouble(FaultKind.OFFSET),
              test.witnessed));
    }
    return fits;
  }

  @Override
  public List<String> doubts() {
    return IntStream.range(0, zone.sensors().size())
        .filter(c -> (c < zone.judged() || c >= sensors().length) && !healthy().witnesses(c))
        .mapToObj(
            c -> name(c) + " is missing from too much of the training data to predict others from.")
        .toList();
  }

  @Override
  public List<Suspicion> suspicions() {
    return Departures.of(zone, model.window());
  }

  /** A member against the rest of a pool, and some inputs. */
  Regression test(int[] pool, int[] inputs, int member) {
    int[] witnesses = witnesses(pool, inputs, member);
    return tests.get(
        Regression.class,
        List.of(this, member),
        witnesses,
        () -> new Regression(healthy(), form(member), member, witnesses),
        Regression::bytes);
  }

  LevelLikelihood likelihood(int[] pool, int[] inputs) {
    return tests.get(
        LevelLikelihood.class,
        this,
        IntStream.concat(Arrays.stream(pool), Arrays.stream(inputs)).toArray(),
        () ->
            new LevelLikelihood(
                pool,
                Arrays.stream(pool).mapToObj(member -> test(pool, inputs, member)).toList(),
                healthy()::witnesses),
        LevelLikelihood::bytes);
  }

  int[] witnesses(int[] pool, int[] inputs, int member) {
    return IntStream.concat(Arrays.stream(pool), Arrays.stream(inputs))
        .filter(c -> c != member && healthy().witnesses(c))
        .toArray();
  }

  Healthy healthy() {
    return healthy.get();
  }

  int window() {
    return model.window();
  }

  double scale(int channel) {
    return model.scales().get(zone.sensors().get(channel));
  }

  String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }

  /** All channels but the inputs. */
  int[] sensors() {
    return zone.testable();
  }

  int[] inputs() {
    return IntStream.range(sensors().length, zone.sensors().size()).toArray();
  }

  private RegressionForm form(int member) {
    return forms.computeIfAbsent(
        member, c -> RegressionForm.best(healthy().rows(c), c, witnesses(sensors(), inputs(), c)));
  }
}
