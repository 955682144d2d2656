package org.sensorsieve.diagnosis;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.search.GroupRotation;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.state.MemoryReader;
import org.sensorsieve.diagnosis.state.MemoryWriter;
import org.sensorsieve.diagnosis.state.NetworkState;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.weigh.Rebaselining;

/**
 * The pipeline of a whole network: one screen, and an examiner and a judge for each zone. All its
 * memory is one {@link NetworkState}, which a round replaces only once it is complete.
 */
final class ZonedPipeline implements Pipeline {
  /** In a longer pause the temperature of a deck can change by several degrees. */
  private static final Duration PAUSE = Duration.ofMinutes(15);

  private final Model model;
  private final PipelineOptions options;
  private final List<TrainedShape> usualShapes;
  private final List<ZoneTests> commissioned;
  private final KindRules rules;
  private final double[] tolerances;
  private final List<ZoneExaminer> examiners = new ArrayList<>();
  private final List<ZoneJudge> judges;
  private final Set<Integer> judged = new TreeSet<>();
  private final NetworkState fresh;
  private volatile NetworkState state;
  private Map<Integer, Screened> excluded = Map.of();
  private long rotations;
  private double temperature = Double.NaN;

  /** The tests are by condition and zone. */
  ZonedPipeline(
      Model model,
      List<List<ZoneTests>> tests,
      List<TrainedShape> usualShapes,
      KindRules rules,
      Strategy strategy,
      PipelineOptions options) {
    if (!(options.falseAlarmRate() > 0 && options.falseAlarmRate() < 1)
        || Math.min(options.tests(), Math.min(options.onDelay(), options.offDelay())) < 1) {
      throw new InputException(
          "The false-alarm rate must lie between 0 and 1, and the tests and both delays must be at least 1.");
    }
    this.model = model;
    this.options = options;
    this.usualShapes = usualShapes;
    commissioned = tests.get(0);
    this.rules = rules;
    tolerances = model.sensors().stream().mapToDouble(options.tolerances()::of).toArray();
    SplittableRandom seeds = new SplittableRandom(options.seed());
    for (Zone zone : model.zones()) {
      int index = examiners.size();
      examiners.add(
          new ZoneExaminer(
              model,
              index,
              tests.stream().map(zones -> zones.get(index)).toList(),
              strategy,
              seeds.nextLong(),
              options));
      judged.addAll(zone.sensors().subList(0, zone.judged()));
    }
    judges =
        examiners.stream().map(examiner -> new ZoneJudge(model, rules, examiner, options)).toList();
    fresh =
        new NetworkState(
            usualShapes.stream()
                .map(trained -> SensorState.fresh(trained.level(), Rebaselining.NONE))
                .toList(),
            model.zones().stream().map(ZoneState::fresh).toList(),
            Optional.empty());
    state = fresh;
  }

  @Override
  public Diagnosis diagnose(Window given) {
    require(given);
    return diagnose(model.traits().unwrapped(given), Set.of(), Optional.empty());
  }

  @Override
  public Coming coming(Window given) {
    // Several zones keep the threads busy by themselves, and slow tags cost next to nothing.
    if (examiners.size() > 1 || model.kind() == ModelKind.SLOW) {
      return Pipeline.super.coming(given);
    }
    require(given);
    ZoneExaminer examiner = examiners.get(0);
    Lookahead lookahead = examiner.foresee(given, state.sensors(), state.zones().get(0));
    return new Coming() {
      @Override
      public void anticipate() {
        examiner.anticipate(lookahead, state.zones().get(0), state.sensors());
      }

      @Override
      public Diagnosis diagnose() {
        return ZonedPipeline.this.diagnose(given, Set.of(), Optional.of(lookahead));
      }
    };
  }

  /** Leaves out the sensors that a rotation did not read. */
  private Diagnosis diagnose(Window given, Set<Integer> resting, Optional<Lookahead> lookahead) {
    Map<Integer, Screened> untested = new HashMap<>(excluded);
    resting.forEach(
        s ->
            untested.put(
                s,
                Screened.of(
                    Verdict.unknown(model.sensors().get(s), "It was not read in this window."))));
    List<Integer> present = judged.stream().filter(s -> !untested.containsKey(s)).toList();
    Duration gap =
        state
            .tail()
            .map(tail -> Duration.between(tail.time(tail.length()), given.start()).abs())
            .orElse(Duration.ZERO);
    Set<Integer> leapt = new HashSet<>();
    List<SensorState> sensors =
        state
            .with(
                present,
                (s, own) -> {
                  double[] values = given.channel(s);
                  double mean = Samples.mean(values);
                  if (own.level().leaptTo(mean)) {
                    leapt.add(s);
                  }
                  return own.with(own.level().seen(mean, Samples.deviation(values)));
                })
            .sensors();
    // A step where two windows meet is in neither, so the end of the last one goes in front.
    boolean seam =
        rules.hasSeams()
            && options.budget() == 0
            && !leapt.isEmpty()
            && gap.toMillis() * given.rate() < 2000;
    Window window = state.tail().filter(tail -> seam).map(tail -> tail.append(given)).orElse(given);

    Optional<Window> past = rules.past(given, state.tail());
    untested.putAll(rules.screen(past, window, present, sensors, s -> tolerances[s]));
    List<ZoneExaminer.Tested> tests =
        Parallel.map(
            examiners.size(),
            options.workers(),
            z -> {
              Map<Integer, PoolData> byCondition = new ConcurrentHashMap<>();
              ZoneExaminer examiner = examiners.get(z);
              ZoneState zone =
                  gap.compareTo(PAUSE) > 0 ? state.zones().get(z).resumed() : state.zones().get(z);
              ZoneExaminer.Tested tested =
                  examiner.test(
                      zone,
                      sensors,
                      untested.keySet(),
                      (condition, pool) ->
                          byCondition.computeIfAbsent(
                              condition,
                              k ->
                                  examiner.data(
                                      past,
                                      window,
                                      untested,
                                      sensors,
                                      zone,
                                      k,
                                      lookahead.filter(unused -> !seam))),
                      false,
                      !Collections.disjoint(
                          resting, examiner.zone().sensors().subList(0, examiner.zone().judged())),
                      temperature);
              if (examiners.size() > 1) {
                // The spectra of all zones together would be several times the window.
                byCondition.values().forEach(data -> data.observation().forget());
              }
              return tested;
            });
    Conclusion conclusion =
        new Conclusion(model, options, sensors, judges, tests, untested, temperature);
    state = conclusion.state(Optional.of(rules.tail(past, given)));
    return conclusion.diagnosis(given.start(), given.time(given.length()));
  }

  @Override
  public Diagnosis diagnose(Stretches stretches) {
    return options.budget() > 0 ? rotation(stretches) : poolByPool(stretches);
  }

  private Diagnosis rotation(Stretches stretches) {
    GroupRotation rotation =
        new GroupRotation(model, commissioned, options.budget(), excluded.keySet(), rotations++);
    Diagnosis round;
    do {
      Set<Integer> wanted = rotation.next(state);
      // With nothing to read, waiting for one stretch keeps the caller from spinning.
      Window window = stretches.next(wanted.isEmpty() ? Set.copyOf(judged) : wanted);
      require(window);
      Set<Integer> resting =
          judged.stream()
              .filter(s -> !wanted.contains(s) && !excluded.containsKey(s))
              .collect(Collectors.toSet());
      round = rotation.add(diagnose(only(window, wanted), resting, Optional.empty()), wanted);
    } while (!rotation.done());
    return round;
  }

  private Diagnosis poolByPool(Stretches stretches) {
    TreeSet<Instant> times = new TreeSet<>();
    List<SensorState> sensors = new ArrayList<>(state.sensors());
    Function<Set<Integer>, Window> next =
        wanted -> {
          Window window = stretches.next(wanted);
          require(window);
          times.addAll(List.of(window.start(), window.time(window.length())));
          for (int s : wanted) {
            double[] values = window.channel(s);
            sensors.set(
                s,
                sensors
                    .get(s)
                    .with(
                        sensors
                            .get(s)
                            .level()
                            .seen(Samples.mean(values), Samples.deviation(values))));
          }
          return only(window, wanted);
        };
    List<ZoneExaminer.Tested> tests = new ArrayList<>();
    for (ZoneExaminer examiner : examiners) {
      List<Integer> channels = examiner.zone().sensors();
      ZoneState zone = state.zones().get(tests.size());
      tests.add(
          examiner.test(
              zone,
              sensors,
              excluded.keySet(),
              (condition, pool) -> {
                List<Integer> members = pool.stream().map(channels::get).toList();
                Set<Integer> wanted = new TreeSet<>(members);
                wanted.addAll(
                    channels.subList(channels.size() - examiner.zone().inputs(), channels.size()));
                Window window = next.apply(wanted);
                return examiner.data(
                    Optional.empty(),
                    window,
                    rules.screen(Optional.empty(), window, members, sensors, s -> tolerances[s]),
                    sensors,
                    zone,
                    condition,
                    Optional.empty());
              },
              true,
              false,
              temperature));
    }
    if (times.isEmpty()) {
      // Nothing could be tested. Waiting for one stretch keeps the caller from spinning.
      Window window = stretches.next(Set.copyOf(judged));
      times.addAll(List.of(window.start(), window.time(window.length())));
    }
    Conclusion conclusion =
        new Conclusion(model, options, sensors, judges, tests, excluded, temperature);
    state = conclusion.state(Optional.empty());
    return conclusion.diagnosis(times.first(), times.last());
  }

  @Override
  public void exclude(Set<Integer> outOfService, Set<Integer> absent) {
    Map<Integer, Screened> next = new HashMap<>();
    absent.forEach(
        s ->
            next.put(
                s,
                Screened.of(
                    Verdict.unknown(
                        model.sensors().get(s), "Its samples are missing from this window."))));
    outOfService.forEach(
        s -> next.put(s, Screened.of(Verdict.unknown(model.sensors().get(s), "Out of service."))));
    excluded = next;
    state =
        state
            .with(
                outOfService,
                (s, own) -> SensorState.fresh(own.level().normal(), own.rebaselining()))
            .forgetting(outOfService, model);
  }

  @Override
  public void temperature(double degrees) {
    temperature = degrees;
  }

  @Override
  public void rebaseline(int sensor) {
    state =
        state
            .with(List.of(sensor), (s, own) -> SensorState.fresh(Double.NaN, Rebaselining.begin()))
            .forgetting(List.of(sensor), model);
  }

  @Override
  public Memory memory() {
    return MemoryWriter.write(state, model);
  }

  @Override
  public void recall(Memory memory) {
    state = MemoryReader.read(memory, model, fresh);
    for (int z = 0; z < examiners.size(); z++) {
      examiners.get(z).resume(state.zones().get(z));
    }
  }

  @Override
  public void restore(List<Verdict> verdicts) {
    for (Verdict flag : verdicts) {
      int sensor = model.sensors().indexOf(flag.sensor());
      if (sensor >= 0
          && flag.status() == Status.FAULTY
          && !state.sensors().get(sensor).hold().delay().raised()) {
        Optional<FaultKind> kind = flag.fault().map(Fault::kind);
        state =
            state.with(
                List.of(sensor),
                (s, own) -> {
                  boolean lost =
                      kind.equals(Optional.of(FaultKind.OFFSET)) && own.level().offset().isEmpty();
                  return own.with(Hold.raised(flag), kind)
                      .with(
                          lost
                              ? own.level().resumed(flag, usualShapes.get(s).scale())
                              : own.level());
                });
      }
    }
  }

  @Override
  public Map<Integer, Estimate> estimate(Window given, Set<Integer> sensors) {
    Window window = model.traits().unwrapped(given);
    Map<Integer, Estimate> estimates = new TreeMap<>();
    for (int z = 0; z < examiners.size(); z++) {
      examiners
          .get(z)
          .reconstruct(
              rules.past(window, state.tail()),
              window,
              sensors,
              state.zones().get(z),
              state.sensors())
          .forEach(
              (sensor, estimate) -> {
                double level = rules.level(state.sensors().get(sensor), window.channel(sensor));
                double[] signal =
                    Arrays.stream(estimate.signal().channel(0)).map(v -> v + level).toArray();
                model
                    .traits()
                    .angle(sensor)
                    .ifPresent(
                        angle ->
                            Arrays.setAll(
                                signal,
                                t ->
                                    angle.near(
                                        signal[t],
                                        Double.isNaN(given.value(sensor, t))
                                            ? angle.turn() / 2
                                            : given.value(sensor, t))));
                estimates.put(
                    sensor,
                    new Estimate(estimate.signal().with(0, signal), estimate.uncertainty()));
              });
    }
    return estimates;
  }

  /** The state as the last round left it. */
  NetworkState state() {
    return state;
  }

  private void require(Window window) {
    if (window.sensors() != model.sensors().size() || window.length() < model.shortestWindow()) {
      throw new InputException(
          "A window needs "
              + model.sensors().size()
              + " sensors and at least "
              + model.shortestWindow()
              + " samples, not "
              + window.sensors()
              + " and "
              + window.length()
              + ".");
    }
  }

  /** Blanks what was not asked for, so that no stale channel is taken for a witness. */
  private static Window only(Window window, Set<Integer> wanted) {
    double[] blank = new double[window.length()];
    Arrays.fill(blank, Double.NaN);
    return Window.adopt(
        window.start(),
        window.rate(),
        IntStream.range(0, window.sensors())
            .mapToObj(s -> wanted.contains(s) ? window.channel(s) : blank)
            .toArray(double[][]::new));
  }
}
