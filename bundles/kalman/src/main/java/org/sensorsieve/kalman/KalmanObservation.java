package org.sensorsieve.kalman;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Samples;

/** One window of a zone. Its spectra are taken once and shared by all pools. */
final class KalmanObservation implements Observation {
  private static final double NOTABLE_SHIFT = 0.02;

  private final KalmanZone zone;
  private final Instant start;
  private final double[][] channels;
  private final Lazy<List<Frame>> frames;

  KalmanObservation(KalmanZone zone, Window window) {
    this.zone = zone;
    start = window.start();
    double[][] scaled = centred(window, zone::scale);
    channels = scaled;
    frames = new Lazy<>(() -> zone.framing().frames(scaled));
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
    return zone.calibrated(pool).judge(frames.get(), falseAlarmRate);
  }

  @Override
  public Outcome compareHalves(Pool pool, double falseAlarmRate) {
    boolean split = !pool.left().isEmpty() && !pool.right().isEmpty();
    return zone.halves(split ? pool : Pool.of(pool.members()))
        .judge(channels, zone.zone().system().states(), falseAlarmRate);
  }

  @Override
  public double[][] channels() {
    return Arrays.stream(channels).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public Map<Integer, Estimate> reconstruct(int[] trusted, int[] targets) {
    double[][] smoothed =
        zone.filter(zone.zone().system(), zone.withInputs(trusted)).smooth(channels, targets);
    Map<Integer, Estimate> estimates = new HashMap<>();
    for (int k = 0; k < targets.length; k++) {
      int target = targets[k];
      double[] signal = smoothed[k];
      double scale = zone.scale(target);
      double mean = Samples.mean(signal);
      double uncertainty = scale * uncertainty(trusted, target, signal);
      Arrays.setAll(signal, t -> (signal[t] - mean) * scale);
      estimates.put(
          target,
          new Estimate(
              Window.adopt(start, zone.model().rate(), new double[][] {signal}), uncertainty));
    }
    return estimates;
  }

  @Override
  public Comparison compare(int[] trusted, int target) {
    int[] pool = joined(trusted, target);
    CalibratedTest test = zone.calibrated(pool);
    int position = Arrays.binarySearch(pool, target);
    double[][] signals =
        zone.framing()
            .joined(
                channels[0].length,
                frames.get().size(),
                k -> test.predict(frames.get().get(k), position));
    return new Comparison(
        Window.adopt(start, zone.model().rate(), signals),
        uncertainty(trusted, target, signals[1]));
  }

  /** The held-out error of a prediction, at the present level. */
  private double uncertainty(int[] trusted, int target, double[] prediction) {
    int[] pool = joined(trusted, target);
    double unexplained = zone.calibrated(pool).unexplained(Arrays.binarySearch(pool, target));
    // The target's own variance is unknown. Where the prediction holds little of it, go by the
    // others'.
    double deviation =
        unexplained < 0.5
            ? Samples.deviation(prediction) / Math.sqrt(1 - unexplained)
            : Samples.median(
                Arrays.stream(trusted).mapToDouble(s -> Samples.deviation(channels[s])).toArray());
    return deviation * Math.sqrt(unexplained);
  }

  private static int[] joined(int[] trusted, int target) {
    return IntStream.concat(Arrays.stream(trusted), IntStream.of(target)).sorted().toArray();
  }

  @Override
  public List<ModeShift> modeShifts(int[] trusted) {
    List<ModeShift> shifts = zone.modes(zone.sensors()).shifts(channels, trusted);
    // Fewer sensors tell modes apart less well, so a shift counts only against their own healthy
    // data.
    boolean doubtful =
        trusted.length < zone.sensors().length
            && shifts.stream()
                .anyMatch(mode -> Math.abs(mode.shift()) > NOTABLE_SHIFT + mode.spread());
    return doubtful ? zone.modes(trusted).shifts(channels, trusted) : shifts;
  }
}
