package org.sensorsieve.kalman;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Samples;

/** One window of a zone. Its spectra are taken once and shared by all pools. */
final class KalmanObservation implements Observation {
  /** A smaller shift of the modes changes no test. */
  private static final double NOTABLE_SHIFT = 0.02;

  /** So many modes must agree on a shift for one window to prove it. */
  private static final int FEWEST_MODES = 3;

  private final KalmanZone zone;
  private final Instant start;
  private final int[] present;
  private final Lazy<List<ModeShift>> modes;
  private final double followed;
  private final double[][] channels;
  private final List<Baseline> baselines;
  private final Lazy<List<Frame>> frames;
  private final Map<Integer, Optional<Crest>> crests = new ConcurrentHashMap<>();

  KalmanObservation(KalmanZone zone, Window window, List<Baseline> baselines, double followed) {
    this.baselines = baselines;
    this.zone = zone;
    start = window.start();
    double[][] scaled = centred(window, s -> zone.scale(s) * baselines.get(s).gain());
    channels = scaled;
    frames = new Lazy<>(() -> zone.framing().frames(scaled));
    int[] present =
        Arrays.stream(zone.sensors())
            .filter(s -> 2 * Samples.missing(scaled[s]) < scaled[s].length)
            .toArray();
    this.present = present;
    modes =
        new Lazy<>(
            () ->
                present.length < 2
                    ? List.of()
                    : zone.modes(zone.sensors()).shifts(scaled, present));
    this.followed = followed;
  }

  /** Each channel less its mean and over its scale; what is not finite becomes NaN. */
  static double[][] centred(Window window, IntToDoubleFunction scale) {
    double[][] channels = new double[window.sensors()][];
    for (int s = 0; s < channels.length; s++) {
      double[] values = window.channel(s);
      double factor = 1 / scale.applyAsDouble(s);
      for (int t = 0; t < values.length; t++) {
        // Two channels share a transform, so an absurd value must not overflow it.
        values[t] = Math.abs(values[t] * factor) < 1e100 ? values[t] * factor : Double.NaN;
      }
      double mean = Samples.mean(values);
      for (int t = 0; t < values.length; t++) {
        values[t] -= mean;
      }
      channels[s] = values;
    }
    return channels;
  }

  @Override
  public boolean testable(int[] pool) {
    int[] all = zone.withInputs(pool);
    return 3 * frames.get().stream().filter(frame -> GapFiller.canFill(frame.select(all))).count()
        >= frames.get().size();
  }

  @Override
  public Evidence examine(int[] pool, double falseAlarmRate) {
    return zone.calibrated(pool)
        .judge(frames.get(), commonShift(), this::crest, baselines::get, falseAlarmRate, false);
  }

  @Override
  public Outcome search(int[] pool, double falseAlarmRate) {
    return zone.calibrated(pool)
        .judge(frames.get(), commonShift(), this::crest, baselines::get, falseAlarmRate, true)
        .outcome();
  }

  /**
   * The shift that this window's modes share, or else the one that is followed. A slight one is
   * left to the model's own smoothing.
   */
  private double commonShift() {
    double[] shifts = modes.get().stream().mapToDouble(ModeShift::shift).toArray();
    double median = Samples.median(shifts);
    long agreeing =
        Arrays.stream(shifts)
            .filter(shift -> Math.abs(shift - median) < Math.abs(median) / 2 + NOTABLE_SHIFT)
            .count();
    double common = agreeing >= FEWEST_MODES ? median : followed;
    return Math.abs(common) < NOTABLE_SHIFT ? 0 : common;
  }

  private Optional<Crest> crest(int channel) {
    List<Frame> all = frames.get();
    return crests.computeIfAbsent(
        channel,
        c ->
            Crest.of(
                channels[c], zone.framing(), all.size(), k -> all.get(k).gaps()[c].length == 0));
  }

  @Override
  public Outcome compareHalves(Pool pool, double falseAlarmRate) {
    boolean split = !pool.left().isEmpty() && !pool.right().isEmpty();
    return zone.halves(split ? pool : Pool.of(pool.members()))
        .judge(channels, zone.zone().system().states(), falseAlarmRate);
  }

  @Override
  public Map<Integer, Estimate> reconstruct(int[] trusted, int[] targets) {
    List<double[]> signals = smooth(trusted, targets);
    Map<Integer, Estimate> estimates = new HashMap<>();
    for (int k = 0; k < targets.length; k++) {
      double scale = Math.abs(scale(targets[k]));
      double uncertainty =
          scale * uncertainty(trusted, targets[k], Samples.deviation(signals.get(k)) / scale);
      estimates.put(
          targets[k],
          new Estimate(
              Window.adopt(start, zone.model().rate(), new double[][] {signals.get(k)}),
              uncertainty));
    }
    return estimates;
  }

  @Override
  public List<double[]> smooth(int[] trusted, int[] targets) {
    double[][] smoothed =
        zone.filter(zone.zone().system(), zone.withInputs(trusted)).smooth(channels, targets);
    for (int k = 0; k < targets.length; k++) {
      double[] signal = smoothed[k];
      double scale = scale(targets[k]);
      double mean = Samples.mean(signal);
      Arrays.setAll(signal, t -> (signal[t] - mean) * scale);
    }
    return List.of(smoothed);
  }

  private double scale(int channel) {
    return zone.scale(channel) * baselines.get(channel).gain();
  }

  @Override
  public Comparison compare(int[] trusted, int target) {
    int[] pool = joined(trusted, target);
    CalibratedTest test = zone.calibrated(pool);
    int position = Arrays.binarySearch(pool, target);
    PoolSmoother smoother = test.smoother(commonShift());
    double[][] signals =
        zone.framing()
            .joined(
                channels[0].length,
                frames.get().size(),
                k -> test.predict(smoother, frames.get().get(k), position));
    return new Comparison(
        Window.adopt(start, zone.model().rate(), signals),
        uncertainty(trusted, target, Samples.deviation(signals[1])));
  }

  /** The held-out error of a prediction of this deviation, at the present level. */
  private double uncertainty(int[] trusted, int target, double predicted) {
    int[] pool = joined(trusted, target);
    double unexplained =
        zone.calibrated(pool).roughMember(Arrays.binarySearch(pool, target)).unexplained;
    // The target's own variance is unknown. Where the prediction holds little of it, go by the
    // others'.
    double deviation =
        unexplained < 0.5
            ? predicted / Math.sqrt(1 - unexplained)
            : Samples.median(
                Arrays.stream(trusted).mapToDouble(s -> Samples.deviation(channels[s])).toArray());
    return deviation * Math.sqrt(unexplained);
  }

  private static int[] joined(int[] trusted, int target) {
    return IntStream.concat(Arrays.stream(trusted), IntStream.of(target)).sorted().toArray();
  }

  @Override
  public List<ModeShift> modeShifts(int[] trusted) {
    List<ModeShift> shifts =
        Arrays.equals(trusted, present)
            ? modes.get()
            : zone.modes(zone.sensors()).shifts(channels, trusted);
    // Fewer sensors tell modes apart less well, so a shift counts only against their own healthy
    // data.
    boolean doubtful =
        trusted.length < zone.sensors().length
            && shifts.stream()
                .anyMatch(
                    mode -> Math.abs(mode.shift() - commonShift()) > NOTABLE_SHIFT + mode.spread());
    return doubtful ? zone.modes(trusted).shifts(channels, trusted) : shifts;
  }
}
