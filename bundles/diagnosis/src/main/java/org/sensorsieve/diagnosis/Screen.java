package org.sensorsieve.diagnosis;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Samples;

/**
 * Takes out the sensors that need no model to judge: silent, gappy, stuck, clipped or jumping. What
 * most of the network shares is no fault of a sensor.
 */
final class Screen {
  private static final double MOST_MISSING = 0.2;
  private static final double LEAST_CLIPPED = 0.005;
  private static final int FEWEST_CLIPPED = 8;
  private static final int FEWEST_LEVELS = 20;
  private static final double JUMP = 30;
  private static final int AFTER_JUMP = 32;

  private final Model model;
  private final List<Habit> habits;
  private final Levels levels;

  Screen(Model model, List<Habit> habits, Levels levels) {
    this.model = model;
    this.habits = habits;
    this.levels = levels;
  }

  /** The verdicts of those of the given sensors that must stay out of the pools. */
  Map<Integer, Verdict> apply(Window window, Collection<Integer> sensors) {
    Map<Integer, Shape> shapes = new LinkedHashMap<>();
    sensors.forEach(s -> shapes.put(s, new Shape(window.channel(s))));
    Network network =
        new Network(
            median(shapes, (s, shape) -> 1 - (double) shape.present / window.length()),
            median(
                shapes,
                (s, shape) ->
                    shape.present == 0
                        ? Double.NaN
                        : (shape.highest - shape.lowest) / habits.get(s).scale()),
            median(
                shapes,
                (s, shape) ->
                    shape.present == 0 ? Double.NaN : shape.largestStep / habits.get(s).scale()),
            median(shapes, (s, shape) -> shape.present == 0 ? Double.NaN : isFlat(s, shape) ? 1 : 0)
                > 0.5);
    Map<Integer, Verdict> verdicts = new HashMap<>();
    shapes.forEach(
        (s, shape) ->
            gaps(window, s, shape, network)
                .or(() -> jump(window, s, shape, network))
                .or(() -> stuck(window, s, shape, network))
                .or(() -> levels.stillShifted(s, shape.mean))
                .or(() -> clipped(window, s, shape))
                .ifPresent(verdict -> verdicts.put(s, verdict)));
    return verdicts;
  }

  /** Medians over the sensors; range and step are in units of each sensor's scale. */
  private record Network(double missing, double range, double step, boolean frozen) {}

  private static double median(
      Map<Integer, Shape> shapes, java.util.function.ToDoubleBiFunction<Integer, Shape> measure) {
    return Samples.median(
        shapes.entrySet().stream()
            .mapToDouble(e -> measure.applyAsDouble(e.getKey(), e.getValue()))
            .toArray());
  }

  /** A tag that falls silent or comes back is unknown; one that keeps losing samples is faulty. */
  private Optional<Verdict> gaps(Window window, int sensor, Shape shape, Network network) {
    String name = model.sensors().get(sensor);
    double missing = 1 - (double) shape.present / window.length();
    double between =
        (shape.lastPresent - shape.firstPresent + 1.0 - shape.present) / window.length();
    if (shape.present == 0) {
      return Optional.of(Verdict.unknown(name, "No good sample in this window."));
    } else if (missing <= MOST_MISSING) {
      return Optional.empty();
    }
    String reason =
        Verdicts.text("%.0f%% of its samples are missing or of bad quality", 100 * missing);
    if (between - network.missing() <= MOST_MISSING) {
      return Optional.of(Verdict.unknown(name, reason + "."));
    }
    return faulty(
        window,
        sensor,
        FaultKind.DROPOUT,
        missing,
        shape.first(Double::isNaN),
        reason + ", while the other sensors report.");
  }

  private boolean isFlat(int sensor, Shape shape) {
    int usual = habits.get(sensor).longestRun();
    // One that sat still for a whole frame in training too cannot be told from stuck.
    return shape.longestRun >= Math.max(model.frame() / 2, 4 * usual)
        || (shape.longestRun == shape.present && usual < model.frame());
  }

  private Optional<Verdict> stuck(Window window, int sensor, Shape shape, Network network) {
    Habit habit = habits.get(sensor);
    if (!isFlat(sensor, shape)) {
      return Optional.empty();
    } else if (network.frozen()) {
      return Optional.of(
          Verdict.unknown(
              model.sensors().get(sensor),
              "Most sensors repeat one value: the source is frozen, or nothing moves."));
    } else if (network.range() * habit.scale() < FEWEST_LEVELS * habit.quantum()
        && habit.longestRun() > 1
        && network.range() < 2) {
      return Optional.of(
          Verdict.unknown(
              model.sensors().get(sensor),
              "It repeats one value, but the motion is below its resolution."));
    }
    return faulty(
        window,
        sensor,
        FaultKind.STUCK,
        (double) shape.longestRun / shape.present,
        shape.runStart,
        Verdicts.text(
            "It repeats one value for %d samples while the other sensors move.", shape.longestRun));
  }

  private Optional<Verdict> clipped(Window window, int sensor, Shape shape) {
    double share = (double) shape.atExtreme / shape.present;
    if (shape.atExtreme < FEWEST_CLIPPED
        || share < Math.max(LEAST_CLIPPED, 3 * habits.get(sensor).clipped())
        || !isPiledUp(shape)) {
      return Optional.empty();
    }
    double reach =
        Math.min(shape.highest - shape.mean, shape.mean - shape.lowest)
            / Samples.deviation(shape.values);
    return faulty(
        window,
        sensor,
        FaultKind.NONLINEAR,
        reach,
        shape.first(v -> v == shape.highest || v == shape.lowest),
        Verdicts.text("It is clipped: %.1f%% of its samples sit on one limit.", 100 * share));
  }

  /**
   * A structure rings after a blow; a reading that leaps and then sits still comes from the logger.
   */
  private Optional<Verdict> jump(Window window, int sensor, Shape shape, Network network) {
    double size = shape.largestStep / habits.get(sensor).scale();
    int at = shape.largestStepAt;
    if (!(size > JUMP * network.step()) || network.frozen()) {
      return Optional.empty();
    }
    double[] values = Samples.bridged(shape.values);
    int from = Math.min(at, values.length - AFTER_JUMP - 1);
    long still =
        IntStream.range(from, from + AFTER_JUMP)
            .filter(t -> Math.abs(values[t + 1] - values[t]) < shape.largestStep / JUMP / 3)
            .count();
    if (still < AFTER_JUMP / 4) {
      return Optional.empty();
    }
    int onset =
        IntStream.range(1, at)
            .filter(t -> Math.abs(values[t] - values[t - 1]) > shape.largestStep / 10)
            .findFirst()
            .orElse(at);
    long away =
        IntStream.range(at, Math.min(values.length, at + AFTER_JUMP))
            .filter(t -> Math.abs(values[t] - values[at]) < shape.largestStep / 2)
            .count();
    double before = Samples.median(Arrays.copyOf(values, AFTER_JUMP));
    double after =
        Samples.median(Arrays.copyOfRange(values, values.length - AFTER_JUMP, values.length));
    boolean stays = Math.abs(after - before) > shape.largestStep / 10;
    boolean spike =
        !stays
            && (away <= 2 || Math.abs(values[at - 1] - before) > shape.largestStep / 2)
            && Arrays.stream(values)
                    .filter(v -> Math.abs(v - before) > shape.largestStep / 10)
                    .count()
                < values.length / 10;
    Optional<Verdict> verdict =
        faulty(
            window,
            sensor,
            spike ? FaultKind.SPIKE : FaultKind.OFFSET,
            size,
            onset,
            Verdicts.text(
                "It jumps by %.3g from one sample to the next, %.0f times what the other sensors do.",
                shape.largestStep, size / network.step()));
    if (stays) {
      levels.shifted(sensor, before, after, verdict.orElseThrow());
    }
    return verdict;
  }

  /**
   * A coarse or periodic signal also dwells on its crest, but then other values are about as
   * common.
   */
  private static boolean isPiledUp(Shape shape) {
    Collection<Long> counts =
        Arrays.stream(shape.values)
            .filter(v -> v > shape.lowest && v < shape.highest)
            .boxed()
            .collect(Collectors.groupingBy(v -> v, Collectors.counting()))
            .values();
    return counts.size() >= FEWEST_LEVELS && 2 * Collections.max(counts) < shape.atExtreme;
  }

  private Optional<Verdict> faulty(
      Window window, int sensor, FaultKind kind, double size, int onset, String evidence) {
    return Optional.of(
        Verdicts.faulty(
            model.sensors().get(sensor), 1, new Fault(kind, size, window.time(onset)), evidence));
  }
}
