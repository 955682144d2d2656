package org.sensorsieve.diagnosis.screen;

import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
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
 * Takes out the slow sensors whose fault anyone would see in a plot: silent, stuck, or leaping. It
 * asks single followers, and so works whatever the conditions and however many sensors are wrong.
 */
public final class LevelScreen {
  /** A sensor is still once it has held a value for so many windows. */
  static final int STILL_WINDOWS = 2;

  /** It should have moved, if a follower did by so many sigma and so many of its smallest steps. */
  static final double MOVED = 0.5;

  private static final int STEPS = 4;

  /** It had no cause to move, if they did by less than this. */
  private static final double CALM = 0.02;

  /** It should have left a natural rest, if a follower puts it so many errors away, and a sigma. */
  private static final double ERRORS = 5;

  /** A stuck sensor that moves within so many rows of a window is free in it. */
  private static final int FREE = 2;

  /** A source is frozen if more than this share is, of the sensors that are not at rest. */
  private static final double MOST = 0.75;

  private final Model model;
  private final Map<Integer, TrainedLevel> trained;

  public LevelScreen(Model model) {
    this.model = model;
    trained = TrainedLevel.of(model);
  }

  /**
   * Those of the given sensors that must stay out of the pools.
   *
   * @param rows the window, with what is known of its past in front
   */
  public Map<Integer, Screened> apply(
      Window rows, int past, Collection<Integer> sensors, IntFunction<Known> known) {
    Look look = new Look(rows, past, sensors, known);
    Map<Integer, Screened> verdicts = new HashMap<>();
    for (int s : sensors) {
      if (2 * Samples.missing(Arrays.copyOfRange(rows.channel(s), past, rows.length()))
          > rows.length() - past) {
        verdicts.put(s, unknown(s, "Most of its rows are missing or of bad quality."));
      } else {
        look.stillness(s)
            .or(() -> known.apply(s).level().offset().map(offset -> Screened.of(offset.verdict())))
            .or(() -> look.leaps.of(s, known.apply(s)))
            .ifPresent(screened -> verdicts.put(s, screened));
      }
    }
    return verdicts;
  }

  /**
   * What earlier windows showed of a sensor.
   *
   * @param stuck whether its last verdict was that
   * @param changing whether it is flagged or was replaced, so that a leap may be its repair
   * @param tolerance the error that matters, in its unit
   */
  public record Known(Level level, boolean stuck, boolean changing, double tolerance) {}

  private Screened unknown(int sensor, String reason) {
    return Screened.of(Verdict.unknown(model.sensors().get(sensor), reason));
  }

  private TrainedLevel trained(int sensor) {
    return Objects.requireNonNull(trained.get(sensor));
  }

  /** One window. */
  private final class Look {
    private final Window rows;
    private final int past;
    private final Collection<Integer> sensors;
    private final IntFunction<Known> known;
    private final ConstantRun[] runs;
    private final Leaps leaps;
    private final boolean sourceFrozen;

    Look(Window rows, int past, Collection<Integer> sensors, IntFunction<Known> known) {
      this.rows = rows;
      this.past = past;
      this.sensors = sensors;
      this.known = known;
      runs = new ConstantRun[rows.sensors()];
      Arrays.setAll(runs, s -> ConstantRun.before(rows.channel(s), rows.length()));
      leaps = new Leaps(model, trained, rows, past);
      sourceFrozen = frozenSource(s -> runs[s]);
    }

    Optional<Screened> stillness(int s) {
      // Until its flag is up, it may only be the first sign of a frozen source.
      boolean wasStuck = known.apply(s).stuck() && (known.apply(s).changing() || !sourceFrozen);
      // It stays out of the window in which it comes free, too.
      ConstantRun held =
          wasStuck
              ? ConstantRun.before(rows.channel(s), Math.min(rows.length(), past + FREE))
              : runs[s];
      if (wasStuck ? held.from() >= past && (past > 0 || held.rows() < FREE) : !still(runs[s])) {
        return Optional.empty();
      }
      int since = (int) Math.min(held.from(), rows.length() - stillRows(s));
      int[] wrong = wasStuck ? new int[] {held.from()} : contradicted(s);
      // One tag that moves while the source is frozen may be the wrong one.
      boolean clear =
          wrong.length > 0
              && (asked(s).stream().filter(f -> !still(runs[f.sensor()])).count() > 1
                  || !sourceFrozen)
              && (frozen(s)
                  || 2 * Arrays.stream(wrong).filter(t -> t >= past).count()
                      > rows.length() - past);
      // The time that it shared with a frozen source does not count against it, and a source that
      // has frozen again takes a while to show.
      boolean alone =
          !sourceFrozen
              && overlong(s)
              && others(this::overlong) == 1
              && !thawedWithin(trained(s).overlongRun() + (long) STILL_WINDOWS * model.window());
      if (wasStuck || clear || alone) {
        return Optional.of(
            Screened.of(
                Verdicts.faulty(
                    model.sensors().get(s),
                    1,
                    new Fault(FaultKind.STUCK, 1, rows.time(wrong.length > 0 ? wrong[0] : since)),
                    "It repeats one value while the other sensors move.")));
      } else if (wrong.length > 0 && wrong[wrong.length - 1] == rows.length() - 1) {
        return Optional.of(
            unknown(s, "It is still at rest, and the other sensors have begun to move."));
      }
      return overlong(s) || sourceFrozen
          ? Optional.of(
              unknown(
                  s,
                  "Several sensors repeat one value: the plant is at rest, or their source is frozen."))
          : Optional.empty();
    }

    private boolean still(ConstantRun run) {
      return run.rows() >= STILL_WINDOWS * model.window();
    }

    private boolean frozen(int s, ConstantRun run) {
      return still(run) && !trained(s).restsAt(run.value());
    }

    private boolean frozen(int s) {
      return frozen(s, runs[s]);
    }

    private boolean overlong(int s) {
      return frozen(s) && stillRows(s) >= trained(s).overlongRun() && !saturates(s) && !becalmed(s);
    }

    /** Whether it has glided to an end of its range. Its followers then say if it may stay. */
    private boolean saturates(int s) {
      double before = rows.value(s, Math.max(0, runs[s].from() - 1));
      return trained(s).nearAnEnd(runs[s].value())
          && Math.abs(before - runs[s].value()) <= trained(s).rowChange().gross()
          && !asked(s).isEmpty();
    }

    /** Its run may be longer than the rows that are kept. */
    private long stillRows(int s) {
      return Math.max(runs[s].rows(), (long) known.apply(s).level().still() * model.window());
    }

    /** Whether half of its followers hardly move either, though they are not frozen. */
    private boolean becalmed(int s) {
      double least = Math.max(CALM * trained(s).scale(), STEPS * trained(s).quantum());
      long calm = asked(s).stream().filter(f -> moved(due(f), runs[s]) < least).count();
      return calm > 0 && 2 * calm >= asked(s).size();
    }

    /** Followers that are frozen or flagged have no say. */
    private List<Follower> asked(int s) {
      return trained(s).followers().stream()
          .filter(
              f ->
                  !frozen(f.sensor())
                      && !known.apply(f.sensor()).changing()
                      && runs[f.sensor()].to() > past
                      && runs[f.sensor()].rows() > 0)
          .toList();
    }

    private double[] due(Follower follower) {
      return Arrays.stream(leaps.smooth(follower.sensor())).map(follower::predict).toArray();
    }

    private double moved(double[] due, ConstantRun run) {
      DoubleSummaryStatistics seen =
          Arrays.stream(due, run.from(), run.to()).filter(Double::isFinite).summaryStatistics();
      return seen.getMax() - seen.getMin();
    }

    /** Whether the source is frozen where the sensors have these runs. */
    private boolean frozenSource(IntFunction<ConstantRun> runOf) {
      long frozen = 0;
      long moving = 0;
      for (int s : sensors) {
        ConstantRun run = runOf.apply(s);
        frozen += frozen(s, run) ? 1 : 0;
        moving += run.rows() > 0 && !still(run) ? 1 : 0;
      }
      return frozen > 1 && frozen > MOST * (frozen + moving);
    }

    /** Whether the source was frozen within so many rows before the end. */
    private boolean thawedWithin(long count) {
      Map<Integer, double[]> channels =
          sensors.stream().collect(Collectors.toMap(s -> s, rows::channel));
      return IntStream.range((int) Math.max(0, rows.length() - count), rows.length())
          .anyMatch(
              t ->
                  frozenSource(
                      s -> ConstantRun.before(Objects.requireNonNull(channels.get(s)), t)));
    }

    private long others(IntPredicate such) {
      return sensors.stream().filter(s -> such.test(s) && !known.apply(s).stuck()).count();
    }

    /**
     * The rows in which half of its followers say that it should have moved; or all, if it often
     * holds a value.
     */
    private int[] contradicted(int s) {
      List<IntPredicate> asked = asked(s).stream().map(f -> contradiction(s, f)).toList();
      return IntStream.range(runs[s].from(), rows.length())
          .filter(
              t ->
                  !asked.isEmpty()
                      && (trained(s).commanded() ? 1 : 2)
                              * asked.stream().filter(says -> says.test(t)).count()
                          >= asked.size())
          .toArray();
    }

    private IntPredicate contradiction(int s, Follower follower) {
      TrainedLevel own = trained(s);
      ConstantRun run = runs[s];
      double[] due = due(follower);
      // One jump is no motion: a frozen source may bring fresh values once.
      long changes =
          IntStream.range(run.from() + 1, run.to())
              .filter(t -> Math.abs(due[t] - due[t - 1]) > 0)
              .count();
      if (changes < STEPS
          || !(moved(due, run) > Math.max(MOVED * own.scale(), STEPS * own.quantum()))) {
        return t -> false;
      } else if (!own.restsAt(run.value()) && !own.nearAnEnd(run.value())) {
        return t -> true;
      }
      // A floor holds a sensor whatever lies below it.
      double low = Math.min(run.value(), own.lowest());
      double high = Math.max(run.value(), own.highest());
      return t ->
          Math.abs(Math.max(low, Math.min(high, due[t])) - run.value())
              > Math.max(own.scale(), ERRORS * follower.error());
    }
  }
}
