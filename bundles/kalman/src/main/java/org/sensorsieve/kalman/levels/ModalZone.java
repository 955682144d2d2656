package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.kalman.cache.Cache;
import org.sensorsieve.kalman.cache.Lazy;

/**
 * The tests of a zone of slow tags: a set for each operating mode, and one from all rows for the
 * windows in which the plant switches.
 */
public final class ModalZone implements ZoneTests {
  private final LevelZone mixed;
  private final Lazy<Optional<OperatingModes>> modes;
  private final List<LevelZone> byMode;

  public ModalZone(Model model, int index, Cache tests) {
    List<Zone> conditions = model.conditions().stream().map(zones -> zones.get(index)).toList();
    modes =
        new Lazy<>(
            () ->
                OperatingModes.of(
                    IntStream.range(0, conditions.get(0).sensors().size())
                        .mapToObj(c -> Healthy.values(conditions, c))
                        .toList(),
                    model.window()));
    mixed = new LevelZone(model, conditions, rows -> true, tests);
    byMode =
        List.of(
            mixed,
            new LevelZone(model, conditions, rows -> mode(rows) == OperatingModes.LOW, tests),
            new LevelZone(model, conditions, rows -> mode(rows) == OperatingModes.HIGH, tests));
  }

  @Override
  public Observation observe(
      Optional<Window> past, Window window, List<Baseline> baselines, double followed) {
    // A plant takes a while to settle, so the window before must have been in the mode too.
    IntFunction<double[]> recent =
        c ->
            DoubleStream.concat(
                    past.stream()
                        .flatMapToDouble(
                            rows ->
                                Arrays.stream(rows.channel(c))
                                    .skip(Math.max(0, rows.length() - mixed.window()))),
                    Arrays.stream(window.channel(c)))
                .map(v -> v / mixed.scale(c))
                .toArray();
    return byMode.get(mode(recent)).observe(past, window, baselines, followed);
  }

  @Override
  public double missRate(int[] pool, int member) {
    return mixed.missRate(pool, member);
  }

  @Override
  public double affinity(int channel, int other) {
    return mixed.affinity(channel, other);
  }

  /** Of each sensor in the mode that covers it best. */
  @Override
  public List<SensorFit> coverage(PipelineOptions options) {
    List<List<SensorFit>> fits =
        byMode.stream()
            .skip(modes.get().isPresent() ? 1 : 0)
            .limit(modes.get().isPresent() ? 2 : 1)
            .map(zone -> zone.coverage(options))
            .toList();
    return IntStream.range(0, fits.get(0).size())
        .mapToObj(
            c ->
                Collections.min(
                    fits.stream().map(mode -> mode.get(c)).toList(),
                    Comparator.comparingDouble(SensorFit::smallestDrift)))
        .toList();
  }

  @Override
  public List<String> doubts() {
    return mixed.doubts();
  }

  @Override
  public List<Suspicion> suspicions() {
    return mixed.suspicions();
  }

  private int mode(IntFunction<double[]> rows) {
    return modes.get().map(known -> known.of(rows)).orElse(OperatingModes.MIXED);
  }
}
