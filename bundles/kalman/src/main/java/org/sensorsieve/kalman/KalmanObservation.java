package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.kalman.cache.Lazy;

/** The tests and reconstructions of one window of a zone. */
final class KalmanObservation implements Observation {
  /** A smaller shift of the modes changes no test. */
  private static final double NOTABLE_SHIFT = 0.02;

  /** So many modes must agree on a shift for one window to prove it. */
  private static final int FEWEST_MODES = 3;

  private final KalmanZone zone;
  private final Window window;
  private final List<Baseline> baselines;
  private final double followed;
  private volatile Lazy<Spectra> spectra;

  KalmanObservation(KalmanZone zone, Window window, List<Baseline> baselines, double followed) {
    this.zone = zone;
    this.window = window;
    this.baselines = baselines;
    this.followed = followed;
    spectra = new Lazy<>(() -> new Spectra(zone, window, baselines));
  }

  @Override
  public Observation following(double shift) {
    KalmanObservation same = new KalmanObservation(zone, window, baselines, shift);
    same.spectra = spectra;
    return same;
  }

  @Override
  public void forget() {
    spectra = new Lazy<>(() -> new Spectra(zone, window, baselines));
  }

  @Override
  public boolean testable(int[] pool) {
    int[] all = zone.withInputs(pool);
    List<Frame> frames = spectra.get().frames();
    return 3 * frames.stream().filter(frame -> GapFiller.canFill(frame.select(all))).count()
        >= frames.size();
  }

  @Override
  public Result examine(int[] pool, Criteria criteria) {
    return spectra.get().examine(pool, commonShift(), criteria);
  }

  @Override
  public Outcome search(int[] pool, Criteria criteria) {
    return spectra.get().judge(pool, commonShift(), criteria, true).outcome();
  }

  /**
   * The shift that this window's modes share, or else the one that is followed. A slight one is
   * left to the model's own smoothing.
   */
  private double commonShift() {
    double[] shifts = spectra.get().modes().stream().mapToDouble(ModeShift::shift).toArray();
    double median = Samples.median(shifts);
    long agreeing =
        Arrays.stream(shifts)
            .filter(shift -> Math.abs(shift - median) < Math.abs(median) / 2 + NOTABLE_SHIFT)
            .count();
    double common = agreeing >= FEWEST_MODES ? median : followed;
    return Math.abs(common) < NOTABLE_SHIFT ? 0 : common;
  }

  private double[][] channels() {
    return spectra.get().channels;
  }

  @Override
  public Outcome compareHalves(Pool pool, double falseAlarmRate) {
    boolean split = !pool.left().isEmpty() && !pool.right().isEmpty();
    return zone.halves(split ? pool : Pool.of(pool.members()))
        .judge(channels(), zone.zone().system().states(), falseAlarmRate);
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
              Window.adopt(window.start(), zone.model().rate(), new double[][] {signals.get(k)}),
              uncertainty));
    }
    return estimates;
  }

  @Override
  public List<double[]> smooth(int[] trusted, int[] targets) {
    double[][] smoothed =
        zone.filter(zone.zone().system(), zone.withInputs(trusted)).smooth(channels(), targets);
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
    PoolLikelihood test = zone.calibrated(pool);
    int position = Arrays.binarySearch(pool, target);
    PoolSmoother smoother = test.smoother(commonShift());
    List<Frame> frames = spectra.get().frames();
    double[][] signals =
        zone.framing()
            .joined(
                window.length(),
                frames.size(),
                k -> test.predict(smoother, frames.get(k), position));
    return new Comparison(
        Window.adopt(window.start(), zone.model().rate(), signals),
        uncertainty(trusted, target, Samples.deviation(signals[1])));
  }

  /** The held-out error of a prediction of this deviation, at the present level. */
  private double uncertainty(int[] trusted, int target, double predicted) {
    int[] pool = joined(trusted, target);
    double unexplained = zone.calibrated(pool).unexplained(Arrays.binarySearch(pool, target));
    // The target's own variance is unknown. Where the prediction holds little of it, go by the
    // others'.
    double deviation =
        unexplained < 0.5
            ? predicted / Math.sqrt(1 - unexplained)
            : Samples.median(
                Arrays.stream(trusted)
                    .mapToDouble(s -> Samples.deviation(channels()[s]))
                    .toArray());
    return deviation * Math.sqrt(unexplained);
  }

  private static int[] joined(int[] trusted, int target) {
    return IntStream.concat(Arrays.stream(trusted), IntStream.of(target)).sorted().toArray();
  }

  @Override
  public List<ModeShift> modeShifts(int[] trusted) {
    List<ModeShift> shifts =
        Arrays.equals(trusted, spectra.get().present)
            ? spectra.get().modes()
            : zone.modes(zone.sensors()).shifts(channels(), trusted);
    // Fewer sensors tell modes apart less well, so a shift counts only against their own healthy
    // data.
    boolean doubtful =
        trusted.length < zone.sensors().length
            && shifts.stream()
                .anyMatch(
                    mode -> Math.abs(mode.shift() - commonShift()) > NOTABLE_SHIFT + mode.spread());
    return doubtful ? zone.modes(trusted).shifts(channels(), trusted) : shifts;
  }
}
