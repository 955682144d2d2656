package org.sensorsieve.diagnosis;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/**
 * Remembers each sensor's level. The tests ignore levels, so an offset shows only in the window of
 * its step; this keeps the verdict until the level comes back.
 */
final class Levels {
  private record Shift(double before, double after, Verdict verdict) {}

  private final List<Habit> habits;
  private final Map<Integer, Shift> shifts = new ConcurrentHashMap<>();
  private final double[] healthy;
  private final double[] means;
  private final double[] deviations;
  private @Nullable Window tail;

  Levels(List<Habit> habits) {
    this.habits = habits;
    healthy = new double[habits.size()];
    Arrays.fill(healthy, Double.NaN);
    means = healthy.clone();
    deviations = healthy.clone();
  }

  /** A step back to the level of training is a repair, not a fault. */
  private boolean isRepaired(int sensor, double before, double after) {
    double trained = habits.get(sensor).level();
    return Math.abs(after - trained) < 0.1 * Math.abs(before - trained);
  }

  void shifted(int sensor, double before, double after, Verdict verdict) {
    if (isRepaired(sensor, before, after)) {
      shifts.remove(sensor);
    } else {
      shifts.putIfAbsent(sensor, new Shift(before, after, verdict));
    }
  }

  /** Takes up an offset that was flagged before a restart, against the level of training. */
  void resume(int sensor, Verdict verdict, double size) {
    Habit habit = habits.get(sensor);
    shifts.put(sensor, new Shift(habit.level(), habit.level() + size * habit.scale(), verdict));
  }

  Optional<Verdict> stillShifted(int sensor, double mean) {
    return Optional.ofNullable(
            shifts.computeIfPresent(
                sensor,
                (s, shift) ->
                    Math.abs(mean - shift.before()) < Math.abs(shift.after() - shift.before()) / 2
                            || isRepaired(sensor, shift.after(), mean)
                        ? null
                        : shift))
        .map(Shift::verdict);
  }

  /** A sensor that was in someone's hands starts afresh. */
  void forget(int sensor) {
    shifts.remove(sensor);
  }

  void sawHealthy(int sensor) {
    healthy[sensor] = means[sensor];
  }

  /** The level to give a sensor's reconstruction. */
  double level(int sensor, double[] readings, boolean trustOwn) {
    Shift shift = shifts.get(sensor);
    double own = Samples.median(readings);
    return DoubleStream.of(
            shift == null ? Double.NaN : shift.before(),
            trustOwn ? own : Double.NaN,
            healthy[sensor],
            own,
            habits.get(sensor).level())
        .filter(Double::isFinite)
        .findFirst()
        .orElse(0);
  }

  /** The window, with the end of the last one before it if a level stepped where the two meet. */
  Window acrossStep(Window window, int overlap) {
    Window last = tail;
    boolean stepped = false;
    for (int s = 0; s < means.length; s++) {
      double[] values = window.channel(s);
      double mean = Samples.mean(values);
      stepped |= Math.abs(mean - means[s]) > deviations[s] && !shifts.containsKey(s);
      means[s] = mean;
      deviations[s] = Samples.deviation(values);
    }
    tail = window.slice(window.length() - overlap, window.length());
    if (last == null || !stepped) {
      return window;
    }
    double gap = Duration.between(last.time(last.length()), window.start()).abs().toMillis() / 1e3;
    return gap * window.rate() < 2 ? last.append(window) : window;
  }
}
