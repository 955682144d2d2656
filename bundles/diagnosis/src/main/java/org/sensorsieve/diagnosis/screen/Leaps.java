package org.sensorsieve.diagnosis.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.name.Verdicts;

/**
 * Finds the slow sensors of one window that moved far faster than they ever did in training, and
 * alone. A lone wrong row is left to the tests.
 */
final class Leaps {
  /**
   * So many widths of its range, a change is gross in any tag. Three times that is a logger's code,
   * which several tags may get at once.
   */
  private static final double WIDTHS = 10;

  private static final double CODE = 3 * WIDTHS;

  /** A follower shares a leap if it makes this share of it. */
  private static final double SHARED = 0.25;

  /**
   * Another tag is stirred by so many times its large changes, and the plant is if this share of
   * its tags is.
   */
  private static final double STIRRED = 2;

  private static final double PLANT = 1.0 / 3;

  private final Model model;
  private final Map<Integer, TrainedLevel> trained;
  private final Window rows;
  private final int past;
  private final Map<Integer, double[]> smooth = new HashMap<>();

  /** A change between two rows, and its size over what is gross. */
  private record Leap(int from, int to, double height, double score) {}

  Leaps(Model model, Map<Integer, TrainedLevel> trained, Window rows, int past) {
    this.model = model;
    this.trained = trained;
    this.rows = rows;
    this.past = past;
  }

  double[] smooth(int sensor) {
    return smooth.computeIfAbsent(sensor, s -> Samples.despiked(rows.channel(s)));
  }

  /**
   * The window before counts too, so that a leap which is soon over outlasts the on-delay wherever
   * the windows meet.
   */
  Optional<Screened> of(int sensor, LevelScreen.Known known) {
    TrainedLevel own = trained(sensor);
    double[] raw = rows.channel(sensor);
    int first = Math.max(1, past - model.window());
    double least = Math.min(own.rowChange().gross(), WIDTHS * own.width());
    DoubleSummaryStatistics seen = Arrays.stream(raw).filter(Double::isFinite).summaryStatistics();
    if (!(seen.getMax() - seen.getMin() > least)) {
      return Optional.empty();
    }
    double[] values = smooth(sensor);
    DoubleUnaryOperator shortest = TrainedLevel.shortest(model, sensor);
    List<Leap> leaps = new ArrayList<>();
    for (int to = first; to < values.length; to++) {
      for (int lag : new int[] {1, model.window()}) {
        int from = Math.max(0, to - lag);
        while (from > 0 && Double.isNaN(values[from])) {
          from--;
        }
        double height = shortest.applyAsDouble(values[to] - values[from]);
        double score =
            Math.abs(height)
                / Math.min(
                    change(own, to - from, TrainedLevel.Change::gross), WIDTHS * own.width());
        if (score > 1
            && Math.abs(height) > Math.max(LevelScreen.MOVED * own.scale(), known.tolerance())) {
          leaps.add(new Leap(from, to, height, score));
        }
      }
    }
    return leaps.stream()
        .filter(leap -> goesWrong(sensor, leap, known) && !shared(sensor, leap))
        .max(Comparator.comparingDouble(Leap::score))
        .map(leap -> verdict(sensor, leap));
  }

  private double change(TrainedLevel own, int lag, ToDoubleFunction<TrainedLevel.Change> size) {
    return lag == 1
        ? size.applyAsDouble(own.rowChange())
        : size.applyAsDouble(own.windowChange()) * Math.max(1, (double) lag / model.window());
  }

  /**
   * It does not go back to where it was last right. And it leaves its range; or it has followers,
   * and was right before.
   */
  private boolean goesWrong(int sensor, Leap leap, LevelScreen.Known known) {
    TrainedLevel own = trained(sensor);
    double before = smooth(sensor)[leap.from()];
    double after = before + leap.height();
    double outwards = own.excess(after) - own.excess(before);
    double healthy = known.level().healthy();
    if (Math.abs(after - healthy) < Math.abs(before - healthy)) {
      return false;
    } else if (own.followers().isEmpty()) {
      return outwards > own.width();
    }
    // One that catches up after it stood still is not going wrong.
    int still = ConstantRun.before(rows.channel(sensor), leap.from() + 1).from();
    return 2 * outwards > Math.abs(leap.height())
        || (outwards >= 0
            && !known.changing()
            && !Double.isNaN(healthy)
            && still > Math.max(0, leap.from() - model.window()));
  }

  private boolean shared(int sensor, Leap leap) {
    TrainedLevel own = trained(sensor);
    // Tags of one event answer a few rows apart.
    ToDoubleFunction<Integer> moved =
        s ->
            TrainedLevel.shortest(model, s)
                .applyAsDouble(
                    smooth(s)[Math.min(rows.length() - 1, leap.to() + model.frame())]
                        - smooth(s)[Math.max(0, leap.from() - model.frame())]);
    List<Integer> others =
        trained.keySet().stream()
            .filter(s -> s != sensor && Double.isFinite(moved.applyAsDouble(s)))
            .toList();
    long stirred =
        others.stream()
            .filter(
                s ->
                    Math.abs(moved.applyAsDouble(s))
                        > STIRRED
                            * change(
                                trained(s),
                                Math.max(2, leap.to() - leap.from()),
                                TrainedLevel.Change::large))
            .count();
    if (Math.abs(leap.height()) > CODE * own.width()) {
      return 2 * (stirred + 1) > others.size() + 1;
    }
    List<Follower> asked =
        own.followers().stream().filter(f -> others.contains(f.sensor())).toList();
    // A tag may answer its causes far from linearly, so any real move of theirs explains a leap of
    // the size of its range.
    double due =
        Math.abs(leap.height()) < 2 * own.width()
            ? Math.min(LevelScreen.MOVED * own.scale(), SHARED * Math.abs(leap.height()))
            : SHARED * Math.abs(leap.height());
    long along =
        asked.stream()
            .filter(
                f -> f.slope() * moved.applyAsDouble(f.sensor()) * Math.signum(leap.height()) > due)
            .count();
    return asked.isEmpty()
        ? stirred > 0 || others.isEmpty()
        : 2 * along >= asked.size() || stirred > PLANT * others.size();
  }

  /**
   * Whether the tests will go on seeing an error of this size. They measure it better, and see when
   * it is mended.
   */
  private boolean testsSee(int sensor, double height) {
    List<TrainingReport.SensorFit> fits = model.report().sensors();
    return !fits.isEmpty()
        && Math.abs(height) > 2 * fits.get(sensor).smallestDrift() * trained(sensor).scale()
        && Math.abs(height) < WIDTHS * trained(sensor).width();
  }

  /** One that stays is an offset. Unless the tests see it, it is kept until the level returns. */
  private Screened verdict(int sensor, Leap leap) {
    double[] values = Samples.bridged(smooth(sensor));
    double before = values[leap.from()];
    int at =
        IntStream.rangeClosed(leap.from() + 1, leap.to())
            .filter(t -> Math.abs(values[t] - before) > SHARED * Math.abs(leap.height()))
            .findFirst()
            .orElse(leap.to());
    double left = values[values.length - 1] - before;
    boolean stays = 2 * left / leap.height() > 1;
    // Less what the plant did meanwhile.
    double along =
        Samples.median(
            trained(sensor).followers().stream()
                .mapToDouble(
                    f ->
                        f.slope()
                            * (smooth(f.sensor())[leap.to()] - smooth(f.sensor())[leap.from()]))
                .toArray());
    double height = leap.height() - (Double.isNaN(along) ? 0 : along);
    Verdict verdict =
        Verdicts.faulty(
            model.sensors().get(sensor),
            1,
            new Fault(
                stays ? FaultKind.OFFSET : FaultKind.SPIKE,
                Math.abs(height) / trained(sensor).scale(),
                rows.time(at)),
            "It leapt by "
                + Verdicts.amount(height, model.units().get(sensor))
                + (leap.to() - leap.from() == 1
                    ? " from one row to the next"
                    : " within a few rows")
                + ", and the other sensors did not.");
    return new Screened(
        verdict,
        Optional.of(new Level.Offset(before + left, left, verdict))
            .filter(unused -> stays && !testsSee(sensor, height)));
  }

  private TrainedLevel trained(int sensor) {
    return Objects.requireNonNull(trained.get(sensor));
  }
}
