package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.signal.Samples;

/**
 * Tests one member for something added to its signal: noise, a drift, or a disturbance in one band.
 *
 * <p>A healthy residual is the sensor's own noise, which stays as it is on a quiet night, plus the
 * model's error, which grows with the others' residuals and with the excitation. The largest of
 * these three is expected in each frame and band. What is added has a power of its own, so it shows
 * best where least is expected, and the frames count accordingly: a lorry hardly counts at all.
 */
final class AddedSignal {
  /** The share of held-out frames that shows the noise floor. */
  private static final double QUIET = 0.2;

  /** An added signal of this share of the reading's RMS is part of what is expected. */
  private static final double IMMATERIAL = 0.025;

  /** Far below the expectation a residual says nothing more, so its log excess is cut off. */
  private static final double LEAST_EXCESS = -1;

  /** The least error of one window's log excess; a few held-out windows understate it. */
  private static final double LEAST_NOISE = 0.15;

  /** The lasting error of a log excess, beyond what {@link DailySwing} allows for. */
  private static final double LASTING = 0.2;

  /**
   * Less for a drift, for which it allows far more; but it grows with the log of that allowance.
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

  /**
   * By band: the mean weight of a bin, then the quiet levels, then the residual for each reference.
   */
  private final double[] weight;

  private final double[] quietOwn;
  private final double[] quietRest;
  private final double[] quietSignal;
  private final double[] perRest;
  private final double[] perExcitation;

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
    weight = new double[count];
    Arrays.setAll(weight, b -> Samples.mean(smoother.tolerant[member], edges[b], edges[b + 1]));
    strongestBand =
        Samples.largest(
            IntStream.range(0, count)
                .mapToDouble(
                    b -> 1 / Samples.mean(smoother.perSignal[member], edges[b], edges[b + 1]))
                .toArray());
    quietOwn = new double[count];
    quietRest = new double[count];
    quietSignal = new double[count];
    perRest = new double[count];
    perExcitation = new double[count];
    List<FrameEnergies> frames =
        folds.stream().flatMap(List::stream).flatMap(m -> m.frames.stream()).toList();
    IntStream.range(0, count).forEach(b -> calibrate(frames, b));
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
    double floor = floorKept(seen);
    double fade =
        IntStream.range(0, weight.length)
            .mapToDouble(
                b -> Math.log(floor * quietSignal[b] / seen.mean(frame -> frame.signal[b][member])))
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

  private void calibrate(List<FrameEnergies> frames, int b) {
    List<FrameEnergies> byRest =
        frames.stream().sorted(Comparator.comparingDouble(f -> f.rest[b][member])).toList();
    int count = (int) Math.ceil(QUIET * frames.size());
    List<FrameEnergies> quiet = byRest.subList(0, count);
    List<FrameEnergies> loud = byRest.subList(count, frames.size());
    quietOwn[b] = typical(quiet, f -> f.own[b][member]);
    quietRest[b] = typical(quiet, f -> f.rest[b][member]);
    quietSignal[b] =
        frames.stream().mapToDouble(f -> f.signal[b][member]).sorted().toArray()[count / 2];
    for (List<FrameEnergies> part : List.of(quiet, loud)) {
      perRest[b] = Math.max(perRest[b], typical(part, f -> f.own[b][member] / f.rest[b][member]));
      perExcitation[b] =
          Math.max(perExcitation[b], typical(part, f -> f.own[b][member] / f.excitation[b]));
    }
  }

  /**
   * The largest of three references lies above the typical residual; this factor takes that back.
   */
  private double centre(List<FrameEnergies> frames, int b) {
    double sum = 0;
    double total = 0;
    for (FrameEnergies frame : frames) {
      double healthy = healthy(frame, b, 1);
      sum += Math.log(frame.own[b][member] / healthy) / healthy;
      total += 1 / healthy;
    }
    return b < slowBands ? Math.exp(sum / total) : 1;
  }

  private double healthy(FrameEnergies frame, int b, double floor) {
    return Math.max(
        floor * quietOwn[b],
        Math.max(perRest[b] * frame.rest[b][member], perExcitation[b] * frame.excitation[b]));
  }

  /**
   * The share of the noise floor that is left. On a quiet night some band keeps all of it. Where
   * all the others' bands fall, the whole record is at another scale.
   */
  private double floorKept(Measurement seen) {
    double kept = 0;
    for (int b = 0; b < quietRest.length; b++) {
      int band = b;
      kept = Math.max(kept, seen.mean(frame -> frame.rest[band][member]) / quietRest[b]);
    }
    return Math.min(1, kept);
  }

  private Excess[] excesses(Measurement seen, Baseline baseline) {
    double floor = floorKept(seen);
    Excess[] excesses = new Excess[weight.length];
    for (int b = 0; b < excesses.length; b++) {
      double added = added(b, floor, baseline);
      double total = 0;
      double value = 0;
      for (FrameEnergies frame : seen.frames) {
        double expected = expected(frame, b, floor, added);
        double ratio = frame.own[b][member] / expected;
        total += 1 / expected;
        value += Math.max(LEAST_EXCESS, Math.log(ratio)) / expected;
      }
      value /= total;
      excesses[b] = new Excess(value, seen.frames.size() / total / weight[b] * framing.share(b));
    }
    return excesses;
  }

  /** The density of a white noise that is no fault. */
  private double added(int b, double floor, Baseline baseline) {
    return resolution * floor
        + baseline.noise()
        + (b < slowBands ? baseline.drift() / slowShare() : 0);
  }

  private double expected(FrameEnergies frame, int b, double floor, double added) {
    double healthy = healthy(frame, b, floor);
    if (!witnessed) {
      // Its level is nobody else's business. Only a change in the shape of its spectrum counts.
      healthy =
          Math.max(
              healthy,
              quietOwn[b] * frame.signal[strongestBand][member] / quietSignal[strongestBand]);
    }
    double immaterial =
        IMMATERIAL * IMMATERIAL * frame.variance[member] / (b < slowBands ? slowShare() : 1);
    // A logger's low-pass may have cut the sensor's own floor from the top bands in training, and
    // not now.
    int uncut = weight.length - Framing.HIGH_BANDS;
    return Math.max(
            allowance[b] * healthy,
            b > uncut ? floor * quietOwn[uncut] / weight[uncut] * weight[b] : 0)
        + frame.echo[b][member]
        + PoolSmoother.TOLERATED * frame.predicted[b][member]
        + weight[b] * (added + immaterial);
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

  private static double typical(List<FrameEnergies> frames, ToDoubleFunction<FrameEnergies> of) {
    return Math.exp(
        frames.stream().mapToDouble(f -> Math.log(of.applyAsDouble(f))).average().orElse(0));
  }
}
