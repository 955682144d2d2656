package org.sensorsieve.lab.seasons;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.Simulation;
import org.sensorsieve.lab.bridge.Year;
import org.sensorsieve.lab.evaluate.Rate;

/**
 * Commissions a model on ten minutes of summer, and watches a compressed year with it. From the
 * first day of autumn, copies of the pipeline each watch one sensor whose gain creeps down.
 */
public final class YearTrial {
  private static final double TRAINING_SECONDS = 600;

  /** The days from the first of July to the first of October. */
  private static final int AUTUMN = 92;

  /**
   * The loss of gain on each day of the calendar, and the gain at which a creep is given up as
   * missed.
   */
  private static final double CREEP = 0.01;

  private static final double GIVEN_UP = 0.7;

  /** The noisiest sensor over the quietest, on top of the simulator's usual spread. */
  private static final double NOISE_RANGE = 5;

  /**
   * What the year showed.
   *
   * @param judged of all verdicts
   * @param falseFlags each time that a healthy sensor's flag rose, with its day and reason
   * @param modelAlarms each time that the model's alarm rose, likewise
   * @param followed the lowest and the highest common shift that was followed
   * @param creeps for each creeping sensor, its true gain when it was flagged; NaN if it never was
   */
  public record Result(
      int windows,
      long tests,
      Rate judged,
      List<String> falseFlags,
      List<String> modelAlarms,
      List<Double> followed,
      Map<String, Double> creeps) {}

  private final Year year;
  private final double seconds;
  private final Bridge bridge;
  private final long seed;

  /** A year of so many seconds of data. */
  public YearTrial(Bridge.Builder structure, double seconds, long seed) {
    this.seconds = seconds;
    this.seed = seed;
    year = new Year(seconds, seed);
    bridge = structure.noiseRange(NOISE_RANGE).year(year).build();
  }

  /**
   * The weather of the ten minutes must be that of one summer's noon, so they are not compressed.
   */
  public static Model commission(Engine engine, Bridge.Builder structure, long seed) {
    Bridge summer =
        structure
            .noiseRange(NOISE_RANGE)
            .year(new Year(Duration.ofDays(Year.DAYS).toSeconds(), seed))
            .build();
    return engine.train(
        List.of(summer.recording(TRAINING_SECONDS, ~seed)),
        new TrainingOptions(OptionalInt.empty(), Optional.empty(), ForkJoinPool.commonPool()),
        Progress.NONE);
  }

  /** Runs the year. The next window is simulated while one is judged. */
  public Result run(
      Model model,
      Supplier<Pipeline> pipelines,
      boolean withTemperature,
      List<String> creeping,
      Progress progress) {
    Watch healthy = new Watch(pipelines.get(), -1);
    Map<Integer, Watch> creeps = new TreeMap<>();
    Map<String, Double> found = new TreeMap<>();
    creeping.forEach(name -> found.put(name, Double.NaN));
    List<String> falseFlags = new ArrayList<>();
    Simulation simulation = bridge.start(seed);
    int windows = (int) Math.ceil(seconds * model.rate() / model.window());
    CompletableFuture<Window> next =
        CompletableFuture.completedFuture(simulation.next(model.window()));
    boolean autumn = false;
    for (int w = 0; w < windows; w++) {
      Window window = next.join();
      next = CompletableFuture.supplyAsync(() -> simulation.next(model.window()));
      double now = (w + 0.5) * model.window() / model.rate();
      double day = year.days(now);
      if (!autumn && day >= AUTUMN) {
        autumn = true;
        for (String name : creeping) {
          Pipeline copy = pipelines.get();
          copy.recall(healthy.pipeline.memory());
          creeps.put(model.sensors().indexOf(name), new Watch(copy, model.sensors().indexOf(name)));
        }
      }
      double degrees = withTemperature ? year.temperature(now) : Double.NaN;
      double gain = 1 - CREEP * (day - AUTUMN);
      healthy.add(window, degrees, day, falseFlags);
      for (int sensor : List.copyOf(creeps.keySet())) {
        Watch watch = Objects.requireNonNull(creeps.get(sensor));
        double level = Samples.mean(window.channel(sensor));
        watch.add(
            window.with(
                sensor,
                Arrays.stream(window.channel(sensor))
                    .map(v -> level + gain * (v - level))
                    .toArray()),
            degrees,
            day,
            falseFlags);
        if (watch.flagged.contains(sensor) || gain < GIVEN_UP) {
          found.put(
              model.sensors().get(sensor), watch.flagged.contains(sensor) ? gain : Double.NaN);
          creeps.remove(sensor);
        }
      }
      progress.report("Day " + (int) day, (double) w / windows);
    }
    return new Result(
        windows,
        healthy.tests,
        new Rate(healthy.judged, (long) windows * model.sensors().size()),
        falseFlags,
        healthy.alarms,
        List.of(healthy.lowest, healthy.highest),
        found);
  }

  /** One pipeline, and what it has said so far. */
  private static final class Watch {
    private final Pipeline pipeline;
    private final int faulty;
    private final Set<Integer> flagged = new HashSet<>();
    private final List<String> alarms = new ArrayList<>();
    private boolean alarmed;
    private long judged;
    private long tests;
    private double lowest;
    private double highest;

    Watch(Pipeline pipeline, int faulty) {
      this.pipeline = pipeline;
      this.faulty = faulty;
    }

    void add(Window window, double degrees, double day, List<String> falseFlags) {
      pipeline.temperature(degrees);
      Diagnosis diagnosis = pipeline.diagnose(window);
      tests += diagnosis.tests().size();
      lowest = Math.min(lowest, diagnosis.structure().followed());
      highest = Math.max(highest, diagnosis.structure().followed());
      String when = String.format(Locale.ROOT, "Day %.2f: ", day);
      for (int s = 0; s < diagnosis.verdicts().size(); s++) {
        Verdict verdict = diagnosis.verdicts().get(s);
        judged += verdict.status() == Status.UNKNOWN ? 0 : 1;
        if (verdict.status() == Status.FAULTY && flagged.add(s) && s != faulty) {
          falseFlags.add(when + verdict.sensor() + ". " + verdict.reason());
        } else if (verdict.status() == Status.OK) {
          flagged.remove(s);
        }
      }
      diagnosis.misfit().filter(reason -> !alarmed).ifPresent(reason -> alarms.add(when + reason));
      alarmed = diagnosis.misfit().isPresent();
    }
  }
}
