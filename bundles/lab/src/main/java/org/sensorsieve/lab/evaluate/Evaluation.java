package org.sensorsieve.lab.evaluate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.Spread;

/**
 * A model of the first half of a healthy recording, and the second half to inject faults into.
 * Thread-safe. {@link #score} is the paper's protocol; a variant of it is put together from {@link
 * #draw}, {@link #judge} and {@link Score#of}.
 */
public final class Evaluation {
  /** The most samples in a run's window. */
  public static final int LONGEST_WINDOW = 20_000;

  /** Of a longer second half, evenly spread stretches with about this many values are kept. */
  private static final long KEPT_VALUES = 8_000_000;

  /**
   * The untouched second half, through the ordinary windows and hold.
   *
   * @param flagged the sensors whose flag was raised at any time
   * @param misfits windows in which the model was said to fit no longer
   * @param unknown verdicts without evidence, of all verdicts
   */
  public record CleanHalf(int windows, List<String> flagged, int misfits, Rate unknown) {}

  private final Model model;
  private final Engine.Prepared prepared;
  private final Excerpt second;
  private final int[] columns;
  private final int length;
  private final List<Window> stretches = new ArrayList<>();

  private Evaluation(Model model, Engine.Prepared prepared, Excerpt second) {
    this.model = model;
    this.prepared = prepared;
    this.second = second;
    if (second.length() < model.shortestWindow()) {
      throw new InputException(
          "The %s has %d samples, but a diagnosis needs %d. Use a longer recording."
              .formatted(second.name(), second.length(), model.shortestWindow()));
    }
    columns = model.sensors().stream().mapToInt(second.sensors()::indexOf).toArray();
    length = (int) Math.min(second.length(), Math.max(LONGEST_WINDOW, model.window()));
    boolean fits = second.length() * second.sensors().size() <= KEPT_VALUES;
    int rows = fits ? (int) second.length() : length;
    long stride = 1 + (second.length() * columns.length - 1) / KEPT_VALUES;
    long[] index = {0};
    second.read(
        rows,
        window -> {
          if (index[0]++ % stride == 0 && window.length() == rows) {
            stretches.add(window.select(columns));
          }
        });
  }

  /** Trains on the first half. Bad input throws {@link InputException}. */
  public static Evaluation train(
      Engine engine, Recording recording, TrainingOptions options, Progress progress) {
    List<Excerpt> halves = Excerpt.halves(recording);
    Model model = engine.train(List.of(halves.get(0)), options, progress);
    return new Evaluation(model, engine.prepare(model), halves.get(1));
  }

  public Model model() {
    return model;
  }

  public Engine.Prepared prepared() {
    return prepared;
  }

  /** The samples in a run's window. */
  public int length() {
    return length;
  }

  /**
   * Runs with 0, 1 or 2 faults each, on all processors. A seed gives the same stretches and faulty
   * sensors whatever the kind, the strategy and the options.
   */
  public Score score(
      FaultKind kind, Strategy strategy, PipelineOptions options, int runs, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] counts = random.split().ints(runs, 0, 3).toArray();
    long[] seeds = random.longs(runs).toArray();
    return Score.of(
        IntStream.range(0, runs)
            .parallel()
            .mapToObj(run -> judge(draw(kind, counts[run], seeds[run]), strategy, options))
            .toList());
  }

  /** A random stretch of the second half, with so many random sensors made faulty. */
  public Trial draw(FaultKind kind, int faulty, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Window stretch = stretches.get(random.nextInt(stretches.size()));
    int from = random.nextInt(stretch.length() - length + 1);
    Window healthy = stretch.length() == length ? stretch : stretch.slice(from, from + length);
    int[] sensors =
        random
            .split()
            .ints(0, columns.length)
            .distinct()
            .limit(Math.min(faulty, columns.length))
            .toArray();
    long strategySeed = random.nextLong();
    Map<Integer, FaultKind> faults = new HashMap<>();
    Window window = healthy;
    for (int sensor : sensors) {
      window = Faults.inject(window, sensor, kind, random);
      faults.put(sensor, kind);
    }
    return new Trial(healthy, window, faults, strategySeed);
  }

  /** Diagnoses a trial as one window, with a fresh pipeline, no on-delay and the trial's seed. */
  public TrialResult judge(Trial trial, Strategy strategy, PipelineOptions options) {
    Pipeline pipeline =
        prepared.open(strategy, options.withDelays(1, options.offDelay()).withSeed(trial.seed()));
    Diagnosis diagnosis = pipeline.diagnose(trial.window());
    Set<Integer> found = new TreeSet<>(trial.faults().keySet());
    found.removeIf(sensor -> diagnosis.verdicts().get(sensor).status() != Status.FAULTY);
    List<Double> errors = new ArrayList<>();
    if (!found.isEmpty()) {
      new TreeMap<>(pipeline.estimate(trial.window(), found))
          .forEach(
              (sensor, estimate) -> errors.add(error(estimate, trial.healthy().channel(sensor))));
      errors.removeIf(error -> error.isNaN());
    }
    return new TrialResult(trial.faults(), diagnosis, errors);
  }

  /** Diagnoses the whole second half as it is. An end too short to be judged is left out. */
  public CleanHalf cleanHalf(Strategy strategy, PipelineOptions options) {
    Pipeline pipeline = prepared.open(strategy, options);
    Set<String> flagged = new LinkedHashSet<>();
    AtomicInteger windows = new AtomicInteger();
    AtomicInteger misfits = new AtomicInteger();
    AtomicLong unknown = new AtomicLong();
    second.read(
        model.window(),
        window -> {
          if (window.length() >= model.shortestWindow()) {
            Score one =
                Score.of(
                    List.of(
                        new TrialResult(
                            Map.of(), pipeline.diagnose(window.select(columns)), List.of())));
            windows.incrementAndGet();
            misfits.addAndGet(one.misfits());
            unknown.addAndGet(one.unknown().count());
            flagged.addAll(one.blamed().keySet());
          }
        });
    return new CleanHalf(
        windows.get(),
        List.copyOf(flagged),
        misfits.get(),
        new Rate(unknown.get(), (long) windows.get() * columns.length));
  }

  private static double error(Estimate estimate, double[] truth) {
    double meanSquare =
        IntStream.range(0, truth.length)
            .mapToDouble(t -> Math.pow(estimate.signal().value(0, t) - truth[t], 2))
            .filter(square -> !Double.isNaN(square))
            .average()
            .orElse(Double.NaN);
    return Math.sqrt(meanSquare) / Spread.of(truth).sigma();
  }
}
