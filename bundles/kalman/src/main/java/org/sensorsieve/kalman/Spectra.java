package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.engine.Observation.Result;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.kalman.cache.Lazy;

/** What is computed from one window of a zone, each part once, by the thread that asks first. */
final class Spectra {
  private record Test(List<Integer> pool, double shift, Criteria criteria) {}

  /** Centred, and over their scales and baselines. */
  final double[][] channels;

  /** The sensors that have most of their samples. */
  final int[] present;

  private final KalmanZone zone;
  private final List<Baseline> baselines;
  private final Lazy<List<Frame>> frames;
  private final Lazy<List<ModeShift>> modes;
  private final Map<Integer, Optional<Crest>> crests = new ConcurrentHashMap<>();
  private final Map<Test, Lazy<Result>> tests = new ConcurrentHashMap<>();

  Spectra(KalmanZone zone, Window window, List<Baseline> baselines) {
    this.zone = zone;
    this.baselines = baselines;
    double[][] scaled = centred(window, s -> zone.scale(s) * baselines.get(s).gain());
    int[] reporting =
        Arrays.stream(zone.sensors())
            .filter(s -> 2 * Samples.missing(scaled[s]) < scaled[s].length)
            .toArray();
    channels = scaled;
    present = reporting;
    frames = new Lazy<>(() -> zone.framing().frames(scaled));
    modes =
        new Lazy<>(
            () ->
                reporting.length < 2
                    ? List.of()
                    : zone.modes(zone.sensors()).shifts(scaled, reporting));
  }

  /** Each channel less its mean and over its scale; what is not finite becomes NaN. */
  static double[][] centred(Window window, IntToDoubleFunction scale) {
    double[][] channels = new double[window.sensors()][];
    for (int s = 0; s < channels.length; s++) {
      channels[s] = centred(window.channel(s), 1 / scale.applyAsDouble(s));
    }
    return channels;
  }

  private static double[] centred(double[] values, double factor) {
    for (int t = 0; t < values.length; t++) {
      // Two channels share a transform, so an absurd value must not overflow it.
      values[t] = Math.abs(values[t] * factor) < 1e100 ? values[t] * factor : Double.NaN;
    }
    double mean = Samples.mean(values);
    for (int t = 0; t < values.length; t++) {
      values[t] -= mean;
    }
    return values;
  }

  List<Frame> frames() {
    return frames.get();
  }

  /** As all present sensors see them. */
  List<ModeShift> modes() {
    return modes.get();
  }

  /** The calibrated test, where all modes have moved by a share. */
  Result examine(int[] pool, double shift, Criteria criteria) {
    return tests
        .computeIfAbsent(
            new Test(Arrays.stream(pool).boxed().toList(), shift, criteria),
            test -> new Lazy<>(() -> judge(pool, shift, criteria, false)))
        .get();
  }

  Result judge(int[] pool, double shift, Criteria criteria, boolean searching) {
    return zone.calibrated(pool)
        .judge(frames(), shift, this::crest, baselines::get, criteria, searching);
  }

  private Optional<Crest> crest(int channel) {
    List<Frame> all = frames();
    return crests.computeIfAbsent(
        channel,
        c ->
            Crest.highest(channels[c], zone.framing(), all.size())
                .filter(crest -> all.get(crest.frame).gaps()[c].length == 0));
  }
}
