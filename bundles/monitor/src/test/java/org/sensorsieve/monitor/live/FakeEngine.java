package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport;

/** An engine for which a sensor is faulty when it reads 10 above its baseline, or has many gaps. */
final class FakeEngine implements Engine, Engine.Prepared, ModelService {
  static final int WINDOW = 400;

  /** A reading on which it has no verdict. */
  static final double FROZEN = -1;

  final List<Window> judged = new CopyOnWriteArrayList<>();
  final List<String> strategies = new CopyOnWriteArrayList<>();
  final Semaphore gate = new Semaphore(Integer.MAX_VALUE);
  final List<Double> temperatures = new CopyOnWriteArrayList<>();
  final List<Optional<Memory>> extensions = new CopyOnWriteArrayList<>();
  volatile Optional<String> misfit = Optional.empty();
  volatile Structure structure = Structure.UNMEASURED;
  volatile FaultKind kind = FaultKind.OFFSET;
  volatile double tolerance;
  private volatile List<String> sensors = List.of();

  static Model model(List<String> sensors, double rate, List<TrainingReport.LeftOut> leftOut) {
    return new Model(
        sensors,
        List.of(),
        rate,
        WINDOW / 4,
        List.of(),
        new TrainingReport(0, List.of(), List.of(), leftOut, List.of()));
  }

  @Override
  public ModelKind kind() {
    return ModelKind.VIBRATION;
  }

  @Override
  public Model extend(
      Model model,
      List<Recording> recordings,
      Optional<Memory> memory,
      TrainingOptions options,
      Progress progress) {
    extensions.add(memory);
    if (train(recordings, options, progress).sensors().size() < model.sensors().size()) {
      throw new InputException("A sensor's fault would become normal.");
    }
    return model(model.sensors(), model.rate(), List.of());
  }

  @Override
  public Model train(List<Recording> recordings, TrainingOptions options, Progress progress) {
    Recording first = recordings.get(0);
    List<String> usable = new ArrayList<>();
    first.read(
        1000,
        window ->
            IntStream.range(0, window.sensors())
                .filter(s -> window.value(s, 0) > FROZEN)
                .mapToObj(first.sensors()::get)
                .filter(s -> !usable.contains(s))
                .forEach(usable::add));
    progress.report("fitting", 0.5);
    pass();
    if (usable.isEmpty()) {
      throw new InputException("Every channel is empty.");
    }
    return model(usable, first.rate(), List.of());
  }

  @Override
  public Model addCondition(
      Model model, List<Recording> recordings, TrainingOptions options, Progress progress) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Model identify(List<Recording> recordings, TrainingOptions options, Progress progress) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void save(Model model, Path file) throws IOException {
    Files.writeString(file, model.rate() + "\n" + String.join("\n", model.sensors()));
  }

  @Override
  public Model load(Path file) {
    try {
      List<String> lines = Files.readAllLines(file);
      return model(lines.subList(1, lines.size()), Double.parseDouble(lines.get(0)), List.of());
    } catch (IOException | NumberFormatException e) {
      throw new InputException("Not a model.", e);
    }
  }

  @Override
  public Prepared prepare(Model model) {
    sensors = model.sensors();
    return this;
  }

  @Override
  public Pipeline open(Strategy strategy, PipelineOptions options) {
    strategy.start(sensors.size(), options.strategySettings(), new Random(0));
    strategies.add(strategy.name());
    tolerance = options.gainTolerance();
    return new Judge(sensors, options);
  }

  private void pass() {
    try {
      gate.acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private final class Judge implements Pipeline {
    private final List<String> names;
    private final PipelineOptions options;
    private final int[] faultyRounds;

    /** NaN while it is to be learnt. */
    private final double[] baselines;

    private Set<Integer> excluded = Set.of();

    Judge(List<String> names, PipelineOptions options) {
      this.names = names;
      this.options = options;
      faultyRounds = new int[names.size()];
      baselines = new double[names.size()];
    }

    @Override
    public Diagnosis diagnose(Window window) {
      pass();
      judged.add(window);
      List<Verdict> verdicts =
          IntStream.range(0, names.size()).mapToObj(s -> verdict(s, window)).toList();
      List<String> flagged =
          verdicts.stream().filter(v -> v.status() == Status.FAULTY).map(Verdict::sensor).toList();
      return new Diagnosis(
          window.start(),
          window.time(window.length()),
          verdicts,
          verdicts,
          IntStream.range(0, names.size())
              .mapToObj(
                  s ->
                      new Assurance(
                          true,
                          Optional.of(new Measure(window.value(s, 0), 0.5)),
                          Optional.empty(),
                          Map.of(),
                          4))
              .toList(),
          List.of(new Diagnosis.PoolTest(List.of(0, 1), new Outcome(!flagged.isEmpty(), 1), false)),
          misfit,
          structure,
          flagged.size() > 2
              ? List.of(new Diagnosis.CommonFault(window.start(), flagged))
              : List.of());
    }

    @Override
    public Diagnosis diagnose(Stretches stretches) {
      List<Integer> left =
          IntStream.range(0, names.size()).filter(s -> !excluded.contains(s)).boxed().toList();
      double[][] channels = new double[names.size()][WINDOW];
      for (int from = 0; from < left.size(); from += options.largestPool()) {
        List<Integer> pool =
            left.subList(from, Math.min(left.size(), from + options.largestPool()));
        Window stretch = stretches.next(Set.copyOf(pool));
        pool.forEach(s -> channels[s] = stretch.channel(s));
      }
      return diagnose(Window.adopt(Instant.EPOCH, 100, channels));
    }

    @Override
    public void exclude(Set<Integer> outOfService, Set<Integer> absent) {
      excluded = new java.util.HashSet<>(outOfService);
      excluded.addAll(absent);
      outOfService.forEach(s -> faultyRounds[s] = 0);
    }

    @Override
    public void temperature(double degrees) {
      temperatures.add(degrees);
    }

    @Override
    public void rebaseline(int sensor) {
      faultyRounds[sensor] = 0;
      baselines[sensor] = Double.NaN;
    }

    @Override
    public Memory memory() {
      return new Memory(
          IntStream.range(0, names.size())
              .mapToObj(s -> names.get(s) + " " + faultyRounds[s] + " " + baselines[s])
              .collect(Collectors.joining("\n"))
              .getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void recall(Memory memory) {
      for (String line : new String(memory.bytes(), StandardCharsets.UTF_8).lines().toList()) {
        String[] fields = line.split(" ", -1);
        int sensor = names.indexOf(fields[0]);
        if (sensor >= 0) {
          faultyRounds[sensor] = Integer.parseInt(fields[1]);
          baselines[sensor] = Double.parseDouble(fields[2]);
        }
      }
    }

    @Override
    public void restore(List<Verdict> verdicts) {
      verdicts.forEach(
          verdict -> faultyRounds[names.indexOf(verdict.sensor())] = options.onDelay());
    }

    @Override
    public Map<Integer, Estimate> estimate(Window window, Set<Integer> wanted) {
      return wanted.stream()
          .collect(
              Collectors.toMap(
                  s -> s,
                  s ->
                      new Estimate(
                          Window.adopt(window.start(), 100, new double[][] {{0, 7}}), 0.5)));
    }

    private Verdict verdict(int sensor, Window window) {
      if (excluded.contains(sensor)) {
        return Verdict.unknown(names.get(sensor), "Excluded.");
      }
      double[] good = Arrays.stream(window.channel(sensor)).filter(Double::isFinite).toArray();
      if (good[0] == FROZEN) {
        return Verdict.unknown(names.get(sensor), "The source is frozen.");
      } else if (Double.isNaN(baselines[sensor])) {
        baselines[sensor] = good[0];
        return Verdict.unknown(names.get(sensor), "Learning its baseline.");
      }
      boolean wrong =
          good.length < 0.8 * window.length()
              || Arrays.stream(good).anyMatch(value -> value > baselines[sensor] + 10);
      faultyRounds[sensor] = wrong ? faultyRounds[sensor] + 1 : 0;
      Status status =
          !wrong
              ? Status.OK
              : faultyRounds[sensor] >= options.onDelay() ? Status.FAULTY : Status.SUSPECT;
      return new Verdict(
          names.get(sensor),
          status,
          wrong ? 0.99 : 0.01,
          Optional.of(new Fault(kind, 2, window.start())).filter(f -> wrong),
          wrong ? "Too high." : "Fine.");
    }
  }

  @Override
  public Model identifyLevels(
      List<Recording> recordings, TrainingOptions options, Progress progress) {
    throw new UnsupportedOperationException();
  }
}
