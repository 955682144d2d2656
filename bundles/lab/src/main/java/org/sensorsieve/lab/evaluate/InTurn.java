package org.sensorsieve.lab.evaluate;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.lab.fault.Distortion;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;
import org.sensorsieve.lab.fault.Spread;

/**
 * Makes each sensor of healthy records faulty in turn, and runs them as one history through the
 * windows and hold of {@code check}. Thread-safe.
 */
public final class InTurn {
  /**
   * How a fault is injected and watched. Times are seconds of data, without the gaps.
   *
   * @param onset when it starts
   * @param sizedBy in each record, so much healthy data from the onset on gives the mean, the sigma
   *     and the largest excursion that size it
   * @param untilFound whether a turn ends with its flag, which is quicker and sees fewer false
   *     flags
   */
  public record Plan(double onset, double sizedBy, boolean untilFound, long seed) {
    /** Faulty from the first sample, sized by each whole record, and watched to the end. */
    public static final Plan THROUGHOUT = new Plan(0, Double.POSITIVE_INFINITY, false, 1);
  }

  private final Model model;
  private final Engine.Prepared prepared;
  private final Strategy strategy;
  private final PipelineOptions options;
  private final TrialRecords data;
  private final List<String> causes;

  /**
   * Reads the records, which may be faster than the model and may lack some of its sensors.
   *
   * @throws InputException if they do not suit the model
   */
  public InTurn(
      Model model,
      Engine.Prepared prepared,
      List<Recording> records,
      Strategy strategy,
      PipelineOptions options) {
    this.model = model;
    this.prepared = prepared;
    this.strategy = strategy;
    this.options = options;
    data = new TrialRecords(model, records);
    causes = KnownCauses.of(model);
  }

  /** The length of the data. */
  public double seconds() {
    return data.seconds();
  }

  /** The records as they are. Every flag counts as false. */
  public Turn untouched() {
    Pipeline pipeline = prepared.open(strategy, options);
    TurnScorer watch = new TurnScorer(data.name(), model.rate(), causes, Optional.empty());
    data.read(piece -> judge(pipeline, piece, piece.cut().window(), watch));
    return watch.turn();
  }

  /** A turn for each sensor that the records have, on all processors. */
  public Turns each(SizedFault fault, Plan plan) {
    return each(fault, plan, model.sensors());
  }

  /** The same for only some of them. An input is never judged, and gets no turn. */
  public Turns each(SizedFault fault, Plan plan, List<String> chosen) {
    return new Turns(
        IntStream.range(0, model.sensors().size())
            .filter(data::has)
            .filter(
                s ->
                    chosen.contains(model.sensors().get(s))
                        && !causes.contains(model.sensors().get(s)))
            .parallel()
            .mapToObj(sensor -> turn(sensor, fault, plan))
            .toList());
  }

  /**
   * One sensor's turn. An offset that is to start at once starts a third of the way on, since a
   * level of vibration that never changes is no fault; so does a ramp, and a bias does not.
   */
  public Turn turn(int sensor, SizedFault fault, Plan plan) {
    boolean later =
        fault.course() == SizedFault.Course.RAMP
            || (fault.kind() == FaultKind.OFFSET && fault.course() == SizedFault.Course.USUAL);
    double onset = plan.onset() == 0 && later ? seconds() / 3 : plan.onset();
    if (!(onset >= 0 && onset < seconds())) {
      throw new InputException(
          "The onset must lie within the %d s of %s, not at %s s."
              .formatted((long) seconds(), data.name(), onset));
    }
    Injection injection = new Injection(sensor, fault, onset, plan);
    Pipeline pipeline = prepared.open(strategy, options);
    TurnScorer watch =
        new TurnScorer(
            data.name(),
            model.rate(),
            causes,
            Optional.of(new TurnScorer.Truth(sensor, fault, onset)));
    data.read(
        piece -> {
          if (!(plan.untilFound() && watch.found())) {
            Window window = injection.apply(piece);
            watch.began(injection.began);
            judge(pipeline, piece, window, watch);
          }
        });
    return watch.turn();
  }

  private static void judge(
      Pipeline pipeline, TrialRecords.Piece piece, Window window, TurnScorer watch) {
    pipeline.exclude(Set.of(), piece.cut().absent());
    watch.add(pipeline.diagnose(window), piece.end());
  }

  /** One sensor's fault, sized anew for each record. */
  private final class Injection {
    private final int sensor;
    private final double onset;
    private final List<Distortion> distortions;
    private @Nullable Instant began;

    Injection(int sensor, SizedFault fault, double onset, Plan plan) {
      this.sensor = sensor;
      this.onset = onset;
      List<Spread.Gatherer> healthy =
          Stream.generate(Spread.Gatherer::new).limit(data.records()).toList();
      data.read(
          piece -> {
            Window window = piece.cut().window();
            Spread.Gatherer spread = healthy.get(piece.record());
            for (int t = firstFaulty(piece);
                t < window.length() && spread.count() < plan.sizedBy() * window.rate();
                t++) {
              spread.add(window.value(sensor, t));
            }
          });
      SplittableRandom random =
          new SplittableRandom(new SplittableRandom(plan.seed()).nextLong() + sensor);
      if (fault.course() != SizedFault.Course.USUAL
          || (model.kind() == ModelKind.SLOW && fault.kind() == FaultKind.OFFSET)) {
        // An error of level goes on from record to record, and is sized by training.
        Spread trained = new Spread(0, model.scales().get(sensor), 0);
        int rows = (int) Math.round((seconds() - onset) * model.rate());
        distortions =
            Collections.nCopies(data.records(), Faults.start(fault, trained, rows, random));
      } else {
        distortions =
            healthy.stream()
                .map(spread -> Faults.start(fault, spread.spread(), spread.count(), random.split()))
                .toList();
      }
    }

    private int firstFaulty(TrialRecords.Piece piece) {
      return (int) Math.max(0, Math.ceil((onset - piece.seconds()) * model.rate()));
    }

    Window apply(TrialRecords.Piece piece) {
      Window window = piece.cut().window();
      int from = firstFaulty(piece);
      if (from >= window.length() || piece.cut().absent().contains(sensor)) {
        return window;
      }
      began = began == null ? window.time(from) : began;
      return window.with(
          sensor, distortions.get(piece.record()).apply(window, sensor, from, began));
    }
  }
}
