package org.sensorsieve.diagnosis.screen;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.name.Verdicts;

/**
 * Takes out the slow sensors that need no model to judge: silent, stuck, or leaping to an absurd
 * value.
 */
public final class LevelScreen {
  /** A run must be so many windows long, and so many times the longest in training. */
  private static final int STILL_WINDOWS = 2;

  private static final int LONGER_RUN = 3;

  /**
   * No plant moves one tag by so many sigma in a row, nor so many times further than any other or
   * than itself before.
   */
  private static final double LEAP = 30;

  private static final double ALONE = 10;

  private final Model model;
  private final List<TrainedShape> usualShapes;

  public LevelScreen(Model model, List<TrainedShape> usualShapes) {
    this.model = model;
    this.usualShapes = usualShapes;
  }

  /**
   * Those of the given sensors that must stay out of the pools.
   *
   * @param rows the window, with what is known of its past in front
   * @param wasStuck whether a sensor's last verdict was that
   */
  public Map<Integer, Screened> apply(
      Window rows,
      int past,
      Collection<Integer> sensors,
      IntFunction<Level> levels,
      IntPredicate wasStuck) {
    int length = rows.length() - past;
    Map<Integer, Integer> runs = new HashMap<>();
    double[] leaps = new double[rows.sensors()];
    for (int s = 0; s < leaps.length; s++) {
      leaps[s] = new Shape(recent(rows, s, past)).largestStep / usualShapes.get(s).scale();
    }
    sensors.forEach(s -> runs.put(s, run(rows.channel(s))));
    IntPredicate still =
        s ->
            runs.getOrDefault(s, 0)
                >= Math.max(
                    STILL_WINDOWS * model.window(), LONGER_RUN * usualShapes.get(s).longestRun());
    long resting = sensors.stream().filter(s -> still.test(s) && !wasStuck.test(s)).count();
    Map<Integer, Screened> verdicts = new HashMap<>();
    for (int s : sensors) {
      String name = model.sensors().get(s);
      int run = runs.getOrDefault(s, 0);
      int missing = Samples.missing(Arrays.copyOfRange(rows.channel(s), past, rows.length()));
      Optional<Screened> found;
      if (2 * missing > length) {
        found =
            Optional.of(
                Screened.of(
                    Verdict.unknown(name, "Most of its rows are missing or of bad quality.")));
      } else if (wasStuck.test(s) ? run > length : still.test(s)) {
        found =
            Optional.of(
                Screened.of(
                    wasStuck.test(s) || resting == 1
                        ? Verdicts.faulty(
                            name,
                            1,
                            new Fault(FaultKind.STUCK, 1, rows.time(rows.length() - run)),
                            "It repeats one value while the other sensors move.")
                        : Verdict.unknown(
                            name,
                            "Several sensors repeat one value: the plant is at rest, or their source is frozen.")));
      } else {
        found =
            levels
                .apply(s)
                .offset()
                .map(offset -> Screened.of(offset.verdict()))
                .or(() -> leap(rows, past, s, leaps));
      }
      found.ifPresent(screened -> verdicts.put(s, screened));
    }
    return verdicts;
  }

  /** Only a leap that stays is a fault here; a single wrong row is left to the tests. */
  private Optional<Screened> leap(Window rows, int past, int sensor, double[] leaps) {
    if (leaps[sensor] < LEAP) {
      return Optional.empty();
    }

    // Loggers write the same code in several tags at once, so only moderate leaps show a shared
    // event.
    boolean shared =
        Arrays.stream(leaps).anyMatch(other -> other * ALONE > leaps[sensor] && other < LEAP);
    long leaping = Arrays.stream(leaps).filter(other -> other >= LEAP).count();
    if (shared || (leaping > 1 && leaps[sensor] < LEAP * ALONE) || 2 * leaping > leaps.length) {
      return Optional.empty();
    }
    Shape shape = new Shape(recent(rows, sensor, past));
    int at = rows.length() - shape.values.length + shape.largestStepAt;
    double[] values = Samples.bridged(rows.channel(sensor));
    Shape before = new Shape(Arrays.copyOf(rows.channel(sensor), at));
    double after = values[values.length - 1];
    double height = after - before.mean;
    boolean leaves =
        Math.abs(after - usualShapes.get(sensor).level())
            > Math.abs(before.mean - usualShapes.get(sensor).level());
    if (!leaves
        || 2 * Math.abs(height) < shape.largestStep
        || ALONE * (before.highest - before.lowest) > shape.largestStep) {
      return Optional.empty();
    }
    Verdict verdict =
        Verdicts.faulty(
            model.sensors().get(sensor),
            1,
            new Fault(
                FaultKind.OFFSET,
                Math.abs(height) / usualShapes.get(sensor).scale(),
                rows.time(at)),
            "It leapt by "
                + Verdicts.amount(height, model.units().get(sensor))
                + " from one row to the next, and the other sensors did not.");
    return Optional.of(
        new Screened(verdict, Optional.of(new Level.Offset(after, height, verdict))));
  }

  /** The window, from the last reading before it. */
  private static double[] recent(Window rows, int sensor, int past) {
    int from = Math.max(0, past - 1);
    while (from > 0 && Double.isNaN(rows.value(sensor, from))) {
      from--;
    }
    return Arrays.copyOfRange(rows.channel(sensor), from, rows.length());
  }

  /** The rows since the last change, where gaps between equal readings count too. */
  private static int run(double[] values) {
    double last = Double.NaN;
    int first = values.length;
    for (int t = values.length - 1; t >= 0; t--) {
      if (!Double.isNaN(values[t])) {
        if (!Double.isNaN(last) && values[t] != last) {
          break;
        }
        last = values[t];
        first = t;
      }
    }
    return values.length - first;
  }
}
