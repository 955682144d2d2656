package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests one member for something added to its signal: noise, a drift, or a disturbance in one band.
 *
 * <p>What is added has a power of its own, so it shows best where the {@link HealthyResidual} is
 * least, and the frames count accordingly: a lorry hardly counts at all.
 */
final class AddedSignal {
  /**
   * An added signal of this share of the reading's RMS is part of what is expected. For a drift,
   * which shows only between loads, that is the frame's RMS; otherwise the window's.
   */
  private static final double IMMATERIAL = 0.025;

  /** Far below the expectation a residual says nothing more, so its log excess is cut off. */
  private static final double LEAST_EXCESS = -1;

  /**
   * A drift is there in every frame, and a load right over the sensor passes. So in the slow bands
   * no frame's log excess counts for more than this above the median one's.
   */
  private static final double STEADY = 1;

  /** The least error of one window's log excess; a few held-out windows understate it. */
  private static final double LEAST_NOISE = 0.15;

  /** The lasting error of a log excess, beyond what {@link DailySwing} allows for. */
  private static final double LASTING = 0.2;

  /**
   * Less for a drift, whose flicker noise is allowed for apart; it grows with the log of the swing.
   */
  private static final double LASTING_OF_DRIFT = 0.05;

  /**
   * The clearest of all bands lies further out by chance than one that was named beforehand, and a
   * local load fills one band.
   */
  private static final double CHOSEN_BAND = 2;

  /** A noise floor may fall by this log of power between days; a sensor far below it is dead. */
  private static final double FADE_ERROR = 0.9;

  /** The log excess of one band in one window, and the healthy variance that it is over. */
  private record Excess(double value, double unit) {}

  /** The errors of a log excess. */
  private record Spread(double noise, double lasting) {
    /** Only an excess can raise a false flag, so only that side of the held-out windows counts. */
    static Spread of(List<Excess[]> windows, Function<Excess[], Excess> symptom, double lasting) {
      double meanSquare =
          windows.stream()
              .mapToDouble(window -> 2 * Math.pow(Math.max(0, symptom.apply(window).value()), 2))
              .average()
              .orElseThrow();
      return new Spread(Math.hypot(Math.sqrt(meanSquare), LEAST_NOISE), lasting);
    }

    SymptomEstimate added(Excess excess, double limit) {
      return SymptomEstimate.ofExcess(excess.value(), noise, lasting, excess.unit(), limit);
    }

    SymptomEstimate chosen(Excess excess) {
      return SymptomEstimate.of(
          excess.value(), 0, CHOSEN_BAND * Math.hypot(noise, lasting), excess.unit());
    }
  }

  private final int member;
  private final boolean witnessed;
  private final Framing framing;
  private final double resolution;
  private final int slowBands;
  private final int strongestBand;

  private final HealthyResidual healthy;

  /** By band, the factor by which the healthy residual may be higher on another day. */
  private final double[] allowance;

  private final Spread noise;
  private final Spread drift;
  private final List<Spread> bands;

  /** Takes the pool's held-out windows by fold, and the member's smallest step. */
  AddedSignal(
      List<List<Measurement>> folds,
      PoolSmoother smoother,
      int member,
      boolean witnessed,
      double quantum,
      DailySwing swing) {
    this.member = member;
    this.witnessed = witnessed;
    framing = smoother.framing;
    resolution = quantum * quantum / 4;
    int count = framing.bands();
    int[] edges = framing.edges;
    slowBands = framing.slowBands();
    strongestBand =
        Samples.largest(
            IntStream.range(0, count)
                .mapToDouble(
                    b -> 1 / Samples.mean(smoother.perSignal[member], edges[b], edges[b + 1]))
                .toArray());
    List<FrameEnergies> frames =
        folds.stream().flatMap(List::stream).flatMap(m -> m.frames.stream()).toList();

    healthy = new HealthyResidual(frames, smoother, member);
    allowance = new double[count];
    Arrays.setAll(allowance, b -> swing.allowance(b, member) * centre(frames, b));
    List<Excess[]> seen =
        folds.stream()
            .flatMap(List::stream)
            .map(window -> excesses(window, Baseline.TRAINED))
            .toList();
    noise = Spread.of(seen, this::white, LASTING);
    drift =
        Spread.of(seen, this::slow, LASTING_OF_DRIFT * (1 + Math.log(swing.allowance(0, member))));
    bands =
        IntStream.range(0, count).mapToObj(b -> Spread.of(seen, all -> all[b], LASTING)).toList();
  }

  /** Adds the readings of a window, and tells the band in which the excess is clearest. */
  Band read(
      Measurement seen, Baseline baseline, double limit, Map<Symptom, SymptomEstimate> readings) {
    Excess[] excesses = excesses(seen, baseline);
    readings.put(Symptom.NOISE, noise.added(white(excesses), limit));
    double floor = healthy.floorKept(seen);
    double fade =
        IntStream.range(0, framing.bands())
            .mapToDouble(
                b ->
                    Math.log(
                        floor
                            * healthy.quietSignal[b]
                            / seen.mean(frame -> frame.signal[b][member])))
            .min()
            .orElseThrow();
    readings.put(Symptom.FADE, SymptomEstimate.of(fade, 0, FADE_ERROR, 0));
    if (!witnessed) {
      return Band.ALL;
    }

    readings.put(Symptom.DRIFT, drift.added(slow(excesses), limit));
    List<SymptomEstimate> each =
        IntStream.range(0, excesses.length)
            .mapToObj(b -> bands.get(b).chosen(excesses[b]))
            .toList();
    int clearest = Samples.largest(each.stream().mapToDouble(r -> r.value() / r.error()).toArray());
    readings.put(Symptom.BAND, each.get(clearest));
    return band(clearest);
  }

  /**
   * The largest of three references lies above the typical residual; this factor takes that back.
   */
  private double centre(List<FrameEnergies> frames, int b) {
    double sum = 0;
    double total = 0;
    for (FrameEnergies frame : frames) {
      double usual = healthy.in(frame, b, 1);
      sum += Math.log(frame.own[b][member] / usual) / usual;
      total += 1 / usual;
    }
    return b < slowBands ? Math.exp(sum / total) : 1;
  }

  private Excess[] excesses(Measurement seen, Baseline baseline) {
    double floor = healthy.floorKept(seen);
    double raised = healthy.floorRaised(seen);
    double variance = seen.mean(frame -> frame.variance[member]);
    Excess[] excesses = new Excess[framing.bands()];
    for (int b = 0; b < excesses.length; b++) {
      double added = added(b, floor, baseline);
      double[] weights = new double[seen.frames.size()];
      double[] logs = new double[weights.length];
      double total = 0;
      for (int k = 0; k < logs.length; k++) {
        FrameEnergies frame = seen.frames.get(k);
        double motion = b < slowBands ? frame.variance[member] / slowShare() : variance;
        weights[k] =
            1 / expected(frame, b, floor, raised, added + IMMATERIAL * IMMATERIAL * motion);
        logs[k] = Math.max(LEAST_EXCESS, Math.log(frame.own[b][member] * weights[k]));
        total += weights[k];
      }

      double most =
          b < slowBands ? median(logs, weights, total) + STEADY : Double.POSITIVE_INFINITY;
      double value = 0;
      for (int k = 0; k < logs.length; k++) {
        value += Math.min(most, logs[k]) * weights[k] / total;
      }
      excesses[b] =
          new Excess(value, seen.frames.size() / total / healthy.weight[b] * framing.share(b));
    }
    return excesses;
  }

  /** The least value that has half of the total weight at or below it. */
  private static double median(double[] values, double[] weights, double total) {
    double median = Double.POSITIVE_INFINITY;
    for (double value : values) {
      double below = 0;
      for (int k = 0; k < values.length; k++) {
        below += values[k] <= value ? weights[k] : 0;
      }
      median = 2 * below >= total ? Math.min(median, value) : median;
    }
    return median;
  }

  /** The density of a white noise that is no fault. */
  private double added(int b, double floor, Baseline baseline) {
    return resolution * floor
        + baseline.noise()
        + (b < slowBands ? baseline.drift() / slowShare() : 0);
  }

  private double expected(FrameEnergies frame, int b, double floor, double raised, double added) {
    double usual = healthy.in(frame, b, floor);
    if (!witnessed) {
      // Its level is nobody else's business. Only a change in the shape of its spectrum counts.
      usual =
          Math.max(
              usual,
              healthy.quietOwn[b]
                  * frame.signal[strongestBand][member]
                  / healthy.quietSignal[strongestBand]);
    }

    return Math.max(allowance[b] * usual, floor * raised * healthy.possibleFloor[b])
        + frame.echo[b][member]
        + PoolSmoother.TOLERATED * frame.predicted[b][member]
        + healthy.weight[b] * added;
  }

  /** White noise raises all high bands. */
  private Excess white(Excess[] all) {
    double value = 0;
    double logUnit = 0;

    for (int b = all.length - Framing.HIGH_BANDS; b < all.length; b++) {
      value += all[b].value() / Framing.HIGH_BANDS;
      logUnit += Math.log(all[b].unit() / framing.share(b)) / Framing.HIGH_BANDS;
    }
    return new Excess(value, Math.exp(logUnit));
  }

  /** A drift raises all slow bands. */
  private Excess slow(Excess[] all) {
    double value = 0;
    double logUnit = 0;
    for (int b = 0; b < slowBands; b++) {
      value += all[b].value() / slowBands;

      logUnit += Math.log(all[b].unit() / framing.share(b)) / slowBands;
    }
    return new Excess(value, slowShare() * Math.exp(logUnit));
  }

  private double slowShare() {
    return (framing.edges[slowBands] - framing.edges[0]) / (double) framing.bins;
  }

  private Band band(int band) {
    return new Band(
        (double) framing.edges[band] / framing.length,
        (double) framing.edges[band + 1] / framing.length);
  }
}
