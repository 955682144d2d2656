package org.sensorsieve.diagnosis.screen;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.name.Verdicts;

/**
 * Takes out the sensors that need no model to judge: silent, gappy, stuck, clipped or jumping. What
 * most of the network shares is no fault of a sensor.
 */
public final class Screen {
  /** Up to this share of a window, gaps are bridged. */
  private static final double MOST_MISSING = 0.2;

  /** The share and the number of samples on one limit that no crest gives by chance. */
  private static final double LEAST_CLIPPED = 0.005;

  private static final int FEWEST_CLIPPED = 8;

  /** A run or a pile must be so many times the largest in training. */
  private static final int LONGER_RUN = 4;

  private static final int HIGHER_PILE = 3;

  /** With fewer distinct values a signal is too coarse to tell stuck or clipped from quiet. */
  private static final int FEWEST_LEVELS = 20;

  /** Below this range, in deviations of training, the network is quiet. */
  private static final double QUIET = 2;

  /** No blow to a structure moves one sensor so many times further in a sample than the others. */
  private static final double JUMP = 30;

  /**
   * In so many samples after a jump a blow still rings; a quarter of them this still show it does
   * not.
   */
  private static final int AFTER_JUMP = 32;

  private static final double STILL = 1 / (3 * JUMP);

  /**
   * The share of a jump that counts as away from the old level, and of a window that a spike may be
   * away.
   */
  private static final double AWAY = 0.1;

  private final Model model;
  private final List<TrainedShape> usualShapes;

  public Screen(Model model, List<TrainedShape> usualShapes) {
    this.model = model;
    this.usualShapes = usualShapes;
  }

  /**
   * Those of the given sensors that must stay out of the pools. Levels and baseline gains are by
   * sensor.
   */
  public Map<Integer, Screened> apply(
      Window window,
      Collection<Integer> sensors,
      IntFunction<Level> levels,
      IntToDoubleFunction gains) {
    IntFunction<TrainedShape> trained = s -> usualShapes.get(s).times(gains.applyAsDouble(s));
    Map<Integer, SignalShape> shapes = new LinkedHashMap<>();
    sensors.forEach(s -> shapes.put(s, new SignalShape(window.channel(s))));
    Network network =
        new Network(
            median(shapes, (s, shape) -> 1 - (double) shape.present / window.length()),
            median(
                shapes,
                (s, shape) ->
                    shape.present == 0
                        ? Double.NaN
                        : (shape.highest - shape.lowest) / trained.apply(s).scale()),
            median(
                shapes,
                (s, shape) ->
                    shape.present == 0 ? Double.NaN : shape.largestStep / trained.apply(s).scale()),
            median(shapes, (s, shape) -> shape.present == 0 ? Double.NaN : isFlat(s, shape) ? 1 : 0)
                > 0.5);
    Map<Integer, Screened> verdicts = new HashMap<>();
    shapes.forEach(
        (s, shape) ->
            gaps(window, s, shape, network)
                .map(Screened::of)
                .or(() -> jump(window, s, shape, network, trained.apply(s)))
                .or(
                    () ->
                        stuck(window, s, shape, network, trained.apply(s))
                            .or(() -> levels.apply(s).offset().map(Level.Offset::verdict))
                            .or(() -> clipped(window, s, shape))
                            .map(Screened::of))
                .ifPresent(verdict -> verdicts.put(s, verdict)));
    return verdicts;
  }

  /** Medians over the sensors; range and step are in units of each sensor's scale. */
  private record Network(double missing, double range, double step, boolean frozen) {}

  private static double median(
      Map<Integer, SignalShape> shapes,
      java.util.function.ToDoubleBiFunction<Integer, SignalShape> measure) {
    return Samples.median(
        shapes.entrySet().stream()
            .mapToDouble(e -> measure.applyAsDouble(e.getKey(), e.getValue()))
            .toArray());
  }

  /** A tag that falls silent or comes back is unknown; one that keeps losing samples is faulty. */
  private Optional<Verdict> gaps(Window window, int sensor, SignalShape shape, Network network) {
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

  private boolean isFlat(int sensor, SignalShape shape) {
    int usual = usualShapes.get(sensor).longestRun();
    // One that sat still for a whole frame in training too cannot be told from stuck.
    return shape.longestRun >= Math.max(model.frame() / 2, LONGER_RUN * usual)
        || (shape.longestRun == shape.present && usual < model.frame());
  }

  private Optional<Verdict> stuck(
      Window window, int sensor, SignalShape shape, Network network, TrainedShape trained) {
    if (!isFlat(sensor, shape)) {
      return Optional.empty();
    } else if (network.frozen()) {
      return Optional.of(
          Verdict.unknown(
              model.sensors().get(sensor),
              "Most sensors repeat one value: the source is frozen, or nothing moves."));
    } else if (network.range() * trained.scale() < FEWEST_LEVELS * trained.quantum()
        && trained.longestRun() > 1
        && network.range() < QUIET) {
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

  private Optional<Verdict> clipped(Window window, int sensor, SignalShape shape) {
    double share = (double) shape.atExtreme / shape.present;
    if (shape.atExtreme < FEWEST_CLIPPED
        || share < Math.max(LEAST_CLIPPED, HIGHER_PILE * usualShapes.get(sensor).clipped())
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
  private Optional<Screened> jump(
      Window window, int sensor, SignalShape shape, Network network, TrainedShape trained) {
    double size = shape.largestStep / trained.scale();
    int at = shape.largestStepAt;
    if (!(size > JUMP * network.step()) || network.frozen()) {
      return Optional.empty();
    }
    double[] values = Samples.bridged(shape.values);
    int from = Math.min(at, values.length - AFTER_JUMP - 1);
    long still =
        IntStream.range(from, from + AFTER_JUMP)
            .filter(t -> Math.abs(values[t + 1] - values[t]) < STILL * shape.largestStep)
            .count();
    if (still < AFTER_JUMP / 4) {
      return Optional.empty();
    }
    int onset =
        IntStream.range(1, at)
            .filter(t -> Math.abs(values[t] - values[t - 1]) > AWAY * shape.largestStep)
            .findFirst()
            .orElse(at);
    long away =
        IntStream.range(at, Math.min(values.length, at + AFTER_JUMP))
            .filter(t -> Math.abs(values[t] - values[at]) < shape.largestStep / 2)
            .count();
    double before = Samples.median(Arrays.copyOf(values, AFTER_JUMP));
    double after =
        Samples.median(Arrays.copyOfRange(values, values.length - AFTER_JUMP, values.length));
    boolean stays = Math.abs(after - before) > AWAY * shape.largestStep;
    boolean spike =
        !stays
            && (away <= 2 || Math.abs(values[at - 1] - before) > shape.largestStep / 2)
            && Arrays.stream(values)
                    .filter(v -> Math.abs(v - before) > AWAY * shape.largestStep)
                    .count()
                < AWAY * values.length;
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
    return verdict.map(
        found ->
            new Screened(
                found,
                stays
                    ? Optional.of(new Level.Offset(after, after - before, found))
                    : Optional.empty()));
  }

  /**
   * A coarse or periodic signal also dwells on its crest, but then other values are about as
   * common.
   */
  private static boolean isPiledUp(SignalShape shape) {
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
