package org.sensorsieve.diagnosis.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Samples;

/**
 * What the screen knows of a slow tag from training, in the tag's unit. A few faults in the
 * training data move none of it but the range.
 *
 * @param quantum the smallest change between two rows
 * @param rests the values that it holds by nature, as at night, in a calm or in fog
 * @param commanded whether it comes back to rest at many values, or between its ends, as a damper
 *     does; any value may then be held
 * @param overlongRun the rows for which it is not expected ever to hold another value
 * @param rowChange its large changes from one row to the next
 * @param windowChange the same over a window
 * @param followers the closest first
 */
record TrainedLevel(
    double lowest,
    double highest,
    double scale,
    double quantum,
    List<Double> rests,
    boolean commanded,
    long overlongRun,
    Change rowChange,
    Change windowChange,
    List<Follower> followers) {
  private static final int MOST_FOLLOWERS = 5;

  /** What it does so often is its nature: a frozen sensor stops at another value each time. */
  private static final int HABIT = 3;

  /** Amounts end at nought, and shares at a hundred, whether or not training saw it. */
  private static final double FULL = 100;

  private static final double NEAR = 0.25;

  /**
   * How far a tag moves in some rows.
   *
   * @param large what it reaches in one of ten parts of the training
   * @param gross what it is not expected ever to reach
   */
  record Change(double large, double gross) {
    private static final int PARTS = 40;
    private static final double LARGE = 0.9;

    /**
     * With normal changes this is over 15 deviations. Where no close follower can tell a real
     * event, a longer tail raises it as a log-normal one would.
     */
    private static final double BEYOND = 5;

    static Change of(
        double[] smooth,
        int lag,
        int window,
        double quantum,
        DoubleUnaryOperator shortest,
        boolean followed) {
      double[] changes =
          IntStream.range(lag, smooth.length)
              .mapToDouble(t -> Math.abs(shortest.applyAsDouble(smooth[t] - smooth[t - lag])))
              .filter(Double::isFinite)
              .toArray();
      int parts = Math.min(PARTS, changes.length / window);
      double[] largest =
          IntStream.range(0, parts)
              .mapToDouble(
                  k ->
                      Arrays.stream(
                              changes, k * changes.length / parts, (k + 1) * changes.length / parts)
                          .max()
                          .orElseThrow())
              .toArray();
      double large = Math.max(quantum, Samples.quantile(largest, LARGE));
      return new Change(
          large,
          large * Math.max(BEYOND, followed ? 0 : Math.pow(large / Samples.median(largest), 2)));
    }
  }

  /** By sensor, for those that are in a zone. Further conditions count too. */
  static Map<Integer, TrainedLevel> of(Model model) {
    Map<Integer, TrainedLevel> trained = new HashMap<>();
    for (int z = 0; z < model.zones().size(); z++) {
      List<Integer> sensors = model.zones().get(z).sensors();
      int index = z;
      List<Window> stretches =
          model.conditions().stream()
              .flatMap(zones -> zones.get(index).folds().stream())
              .flatMap(fold -> fold.heldOut().stream())
              .toList();
      List<double[]> values =
          IntStream.range(0, sensors.size())
              .mapToObj(
                  c -> joined(stretches, c, model.scales().get(sensors.get(c)), model.window()))
              .toList();
      List<Follower.Series> series =
          values.stream().map(own -> Follower.Series.of(own, model.window())).toList();
      for (int c = 0; c < sensors.size(); c++) {
        int channel = c;
        if (c < model.zones().get(z).judged() || !trained.containsKey(sensors.get(c))) {
          List<Follower> followers =
              IntStream.range(0, sensors.size())
                  .filter(other -> other != channel)
                  .mapToObj(
                      other ->
                          Follower.of(series.get(channel), sensors.get(other), series.get(other)))
                  .flatMap(Optional::stream)
                  .sorted(Comparator.comparingDouble(Follower::error))
                  .limit(MOST_FOLLOWERS)
                  .toList();
          trained.put(sensors.get(c), of(model, sensors.get(c), values.get(c), followers));
        }
      }
    }
    return trained;
  }

  /** Whether it may hold this value for any length of time. */
  boolean restsAt(double value) {
    return commanded || rests.stream().anyMatch(rest -> same(rest, value, scale));
  }

  /** Whether it may be saturating, as a humidity does a little below a hundred. */
  boolean nearAnEnd(double value) {
    return excess(value) == 0 && Math.min(value - lowest, highest - value) < NEAR * scale;
  }

  double width() {
    return highest - lowest;
  }

  /** How far a value lies outside its range. */
  double excess(double value) {
    return Math.max(0, Math.max(lowest - value, value - highest));
  }

  /**
   * Turns a change into the shortest that leads to the same reading, which differs for an angle.
   */
  static DoubleUnaryOperator shortest(Model model, int sensor) {
    return model
        .traits()
        .angle(sensor)
        .<DoubleUnaryOperator>map(angle -> change -> angle.near(change, 0))
        .orElse(DoubleUnaryOperator.identity());
  }

  private static TrainedLevel of(
      Model model, int sensor, double[] values, List<Follower> followers) {
    double scale = model.scales().get(sensor);
    double lowest = Samples.quantile(values, 0);
    double highest = Samples.quantile(values, 1);
    double quantum = Math.min(scale, Samples.smallestStep(values));
    List<ConstantRun> runs = ConstantRun.all(values);
    List<ConstantRun> lasting =
        runs.stream()
            .filter(run -> run.rows() >= LevelScreen.STILL_WINDOWS * model.window())
            .toList();
    List<Double> rests = new ArrayList<>();
    DoubleStream.concat(
            DoubleStream.of(lowest, highest).filter(end -> recurs(end, runs, scale)),
            lasting.stream()
                .mapToDouble(ConstantRun::value)
                .filter(value -> recurs(value, lasting, scale)))
        .filter(value -> rests.stream().noneMatch(rest -> same(rest, value, scale)))
        .forEachOrdered(rests::add);
    boolean commanded =
        rests.size() > HABIT
            || rests.stream().anyMatch(rest -> Math.min(rest - lowest, highest - rest) > scale);
    if (lowest >= 0 || same(lowest, 0, scale)) {
      rests.addAll(
          highest <= FULL || same(highest, FULL, scale) ? List.of(0.0, FULL) : List.of(0.0));
    }
    List<Integer> lengths =
        runs.stream()
            .filter(run -> rests.stream().noneMatch(rest -> same(rest, run.value(), scale)))
            .map(ConstantRun::rows)
            .sorted(Comparator.reverseOrder())
            .toList();
    // The more often a tag stands still for long, the longer is the tail of its runs.
    long overlongRun =
        (lengths.size() < HABIT ? 1 : lengths.get(HABIT - 1))
            * Math.max(
                HABIT,
                lengths.stream()
                    .filter(rows -> rows >= LevelScreen.STILL_WINDOWS * model.window())
                    .count());
    double[] smooth = Samples.despiked(values);

    DoubleUnaryOperator shortest = shortest(model, sensor);
    boolean followed = followers.stream().anyMatch(follower -> 2 * follower.error() < scale);
    return new TrainedLevel(
        lowest,
        highest,
        scale,
        quantum,
        List.copyOf(rests),
        commanded,
        overlongRun,
        Change.of(smooth, 1, model.window(), quantum, shortest, followed),
        Change.of(smooth, model.window(), model.window(), quantum, shortest, followed),
        followers);
  }

  private static boolean recurs(double value, List<ConstantRun> runs, double scale) {
    return runs.stream().filter(run -> same(run.value(), value, scale)).count() >= HABIT;
  }

  /** The model keeps its rows in single precision. */
  private static boolean same(double one, double other, double scale) {
    return Math.abs(one - other) < 1e-5 * scale;
  }

  /** With a gap between the stretches, which no change spans. */
  private static double[] joined(List<Window> stretches, int channel, double scale, int gap) {
    return stretches.stream()
        .flatMapToDouble(
            stretch ->
                DoubleStream.concat(
                    Arrays.stream(stretch.channel(channel)),
                    DoubleStream.generate(() -> Double.NaN).limit(gap)))
        .map(value -> value * scale)
        .toArray();
  }
}
