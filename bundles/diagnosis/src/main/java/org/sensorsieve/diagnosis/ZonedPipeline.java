package org.sensorsieve.diagnosis;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Diagnosis.CommonFault;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;

/** The pipeline of a whole network: one screen, a judge for each zone, a hold for each sensor. */
final class ZonedPipeline implements Pipeline {
  private static final int FEWEST_IN_EVENT = 3;
  private static final Set<FaultKind> KEEP_LEVEL =
      EnumSet.of(
          FaultKind.SPIKE,
          FaultKind.NOISE,
          FaultKind.GAIN,
          FaultKind.FLIP,
          FaultKind.LAG,
          FaultKind.NONLINEAR,
          FaultKind.DROPOUT);

  private final Model model;
  private final PipelineOptions options;
  private final Levels levels;
  private final Screen screen;
  private final List<ZoneJudge> judges = new ArrayList<>();
  private final List<Hold> holds;
  private final Set<Integer> judged = new TreeSet<>();
  private final Map<Integer, FaultKind> lastFaulty = new HashMap<>();
  private Set<Integer> excluded = Set.of();

  ZonedPipeline(
      Model model,
      List<ZoneTests> tests,
      List<Habit> habits,
      Strategy strategy,
      PipelineOptions options) {
    if (!(options.falseAlarmRate() > 0 && options.falseAlarmRate() < 1)
        || Math.min(options.tests(), Math.min(options.onDelay(), options.offDelay())) < 1) {
      throw new InputException(
          "The false-alarm rate must lie between 0 and 1, and the tests and both delays must be at least 1.");
    }
    this.model = model;
    this.options = options;
    levels = new Levels(habits);
    screen = new Screen(model, habits, levels);
    holds =
        Stream.generate(() -> new Hold(options)).limit(habits.size()).collect(Collectors.toList());
    SplittableRandom random = new SplittableRandom(options.seed());
    for (int z = 0; z < tests.size(); z++) {
      Zone zone = model.zones().get(z);
      Search search =
          strategy.start(zone.sensors().size(), options.strategySettings(), random.split());
      judges.add(new ZoneJudge(model, zone, tests.get(z), search, options, levels));
      judged.addAll(zone.sensors().subList(0, zone.judged()));
    }
  }

  @Override
  public Diagnosis diagnose(Window given) {
    require(given);
    Window window = levels.acrossStep(given, model.frame() / 2);
    Map<Integer, Verdict> screened =
        screen.apply(window, judged.stream().filter(s -> !excluded.contains(s)).toList());
    Set<Integer> out = new HashSet<>(excluded);
    out.addAll(screened.keySet());
    List<ZoneJudge.Result> results =
        Parallel.map(
            judges.size(),
            options.workers(),
            z -> {
              Look look = judges.get(z).look(window, screened);
              return judges.get(z).judge(out, lastFaulty.keySet(), pool -> look, false);
            });
    return conclude(given.start(), given.time(given.length()), screened, results);
  }

  @Override
  public Diagnosis diagnose(Stretches stretches) {
    TreeSet<Instant> times = new TreeSet<>();
    List<ZoneJudge.Result> results = new ArrayList<>();
    for (ZoneJudge judge : judges) {
      List<Integer> sensors = judge.zone().sensors();
      results.add(
          judge.judge(
              excluded,
              lastFaulty.keySet(),
              pool -> {
                List<Integer> members = pool.stream().map(sensors::get).toList();
                Set<Integer> wanted = new TreeSet<>(members);
                wanted.addAll(
                    sensors.subList(sensors.size() - judge.zone().inputs(), sensors.size()));
                Window window = stretches.next(wanted);
                require(window);
                times.addAll(List.of(window.start(), window.time(window.length())));
                return judge.look(only(window, wanted), screen.apply(window, members));
              },
              true));
    }
    if (times.isEmpty()) {
      // Nothing could be tested. Waiting for one stretch keeps the caller from spinning.
      Window window = stretches.next(Set.copyOf(judged));
      times.addAll(List.of(window.start(), window.time(window.length())));
    }
    return conclude(times.first(), times.last(), Map.of(), results);
  }

  @Override
  public void exclude(Set<Integer> outOfService, Set<Integer> absent) {
    excluded = Stream.concat(outOfService.stream(), absent.stream()).collect(Collectors.toSet());
    outOfService.forEach(this::rebaseline);
  }

  @Override
  public void temperature(double degrees) {}

  @Override
  public void rebaseline(int sensor) {
    levels.forget(sensor);
    holds.set(sensor, new Hold(options));
  }

  @Override
  public Memory memory() {
    return new Memory(new byte[0]);
  }

  @Override
  public void recall(Memory memory) {}

  @Override
  public void restore(List<Verdict> verdicts) {
    for (Verdict verdict : verdicts) {
      int sensor = model.sensors().indexOf(verdict.sensor());
      if (sensor >= 0 && verdict.status() == Status.FAULTY) {
        holds.get(sensor).restore(verdict);
        verdict
            .fault()
            .filter(fault -> fault.kind() == FaultKind.OFFSET)
            .ifPresent(fault -> levels.resume(sensor, verdict, fault.size()));
      }
    }
  }

  @Override
  public Map<Integer, Estimate> estimate(Window window, Set<Integer> sensors) {
    Map<Integer, Estimate> estimates = new TreeMap<>();
    for (ZoneJudge judge : judges) {
      judge
          .reconstruct(window, sensors)
          .forEach(
              (sensor, estimate) -> {
                FaultKind kind = lastFaulty.get(sensor);
                double level =
                    levels.level(
                        sensor, window.channel(sensor), kind == null || KEEP_LEVEL.contains(kind));
                double[] signal =
                    Arrays.stream(estimate.signal().channel(0)).map(v -> v + level).toArray();
                estimates.put(
                    sensor,
                    new Estimate(estimate.signal().with(0, signal), estimate.uncertainty()));
              });
    }
    return estimates;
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

  private Diagnosis conclude(
      Instant start, Instant end, Map<Integer, Verdict> screened, List<ZoneJudge.Result> results) {
    Map<Integer, Verdict> found = new HashMap<>(screened);
    results.forEach(result -> found.putAll(result.verdicts()));
    List<Verdict> unheld = new ArrayList<>();
    List<Verdict> held = new ArrayList<>();
    lastFaulty.clear();
    for (int s = 0; s < holds.size(); s++) {
      Verdict verdict = found.get(s);
      if (verdict == null) {
        verdict =
            Verdict.unknown(
                model.sensors().get(s),
                judged.contains(s) ? "Out of service." : "An input of the model, taken on trust.");
      } else if (verdict.status() == Status.OK) {
        levels.sawHealthy(s);
      } else if (verdict.fault().isPresent()) {
        lastFaulty.put(s, verdict.fault().get().kind());
      }
      unheld.add(verdict);
      held.add(holds.get(s).add(verdict));
    }
    return new Diagnosis(
        start,
        end,
        held,
        unheld,
        model.report().sensors().stream()
            .map(fit -> fit.redundant() ? Assurance.PENDING : Assurance.SCREENED)
            .toList(),
        results.stream().flatMap(result -> result.tests().stream()).toList(),
        results.stream().flatMap(result -> result.misfit().stream()).findFirst(),
        Structure.UNMEASURED,
        events(held));
  }

  /** Raised flags whose faults began within half a window of the first of them. */
  private List<CommonFault> events(List<Verdict> verdicts) {
    Duration together = Duration.ofNanos(Math.round(1e9 * model.window() / 2 / model.rate()));
    TreeMap<Instant, List<String>> groups = new TreeMap<>();
    verdicts.stream()
        .filter(v -> v.status() == Status.FAULTY && v.fault().isPresent())
        .sorted(Comparator.comparing(v -> v.fault().orElseThrow().onset()))
        .forEach(
            verdict -> {
              Instant onset = verdict.fault().orElseThrow().onset();
              Instant first =
                  groups.isEmpty() || onset.isAfter(groups.lastKey().plus(together))
                      ? onset
                      : groups.lastKey();
              groups.computeIfAbsent(first, unused -> new ArrayList<>()).add(verdict.sensor());
            });
    return groups.entrySet().stream()
        .filter(e -> e.getValue().size() >= FEWEST_IN_EVENT)
        .map(e -> new CommonFault(e.getKey(), e.getValue()))
        .toList();
  }
}
