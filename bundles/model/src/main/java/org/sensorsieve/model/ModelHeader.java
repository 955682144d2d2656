package org.sensorsieve.model;

import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.model.TrainingReport.Mode;
import org.sensorsieve.core.model.TrainingReport.SensorFit;
import org.sensorsieve.core.model.Traits;
import org.sensorsieve.core.model.Zone;

/**
 * The JSON part of a model file. These field names are the stored format: they stay as they are
 * when the types in memory change.
 *
 * @param heldOut for each fold, the lengths of its stretches
 * @param added the further conditions; absent in format 1
 * @param kind absent for vibration
 * @param units absent if none is known
 * @param others how many further groups follow; absent if none
 * @param angles absent before format 4, as are the statistics
 * @param badSpans absent if there are none
 */
record ModelHeader(
    int format,
    double rate,
    int frame,
    long samples,
    List<String> sensors,
    List<Double> scales,
    List<ZoneEntry> zones,
    List<List<Integer>> heldOut,
    List<ModeEntry> modes,
    List<FitEntry> fits,
    Map<String, String> leftOut,
    List<String> warnings,
    @Nullable List<ConditionEntry> added,
    @Nullable String kind,
    @Nullable List<String> units,
    @Nullable Integer others,
    @Nullable List<AngleEntry> angles,
    @Nullable Map<Integer, Integer> statistics,
    @Nullable List<SpanEntry> badSpans) {

  /**
   * The newest format. A model is written in the oldest that can hold it, so that more releases
   * read it.
   */
  static final int FORMAT = 4;

  /** One for each rate and kind; no host has more. */
  private static final int MOST_GROUPS = 64;

  /** Each is tried on every window, so their number bounds the cost. */
  static final int MOST_CONDITIONS = 8;

  private static final int SMALLEST_FRAME = 128;
  private static final int LARGEST_FRAME = 4096;

  record ConditionEntry(List<ZoneEntry> zones, List<List<Integer>> heldOut) {
    static ConditionEntry of(List<Zone> zones) {
      return new ConditionEntry(
          zones.stream()
              .map(z -> new ZoneEntry(z.sensors(), z.judged(), z.inputs(), z.order()))
              .toList(),
          zones.get(0).folds().stream()
              .map(fold -> fold.stretches().stream().map(HeldOut::length).toList())
              .toList());
    }
  }

  record ZoneEntry(List<Integer> sensors, int judged, int inputs, int order) {}

  record AngleEntry(int sensor, double turn, double centre, int family) {}

  record SpanEntry(
      String sensor, String recording, String from, String to, String kind, String reason) {}

  record ModeEntry(int zone, double frequency, double damping, double share) {}

  /** A smallest fault is absent where none could be seen. */
  record FitEntry(
      String sensor,
      double fit,
      @Nullable Double smallestGain,
      @Nullable Double smallestNoise,
      @Nullable Double smallestDrift,
      boolean redundant) {}

  static ModelHeader of(Model model) {
    TrainingReport report = model.report();
    Map<String, String> leftOut = new LinkedHashMap<>();
    report.leftOut().forEach(out -> leftOut.put(out.sensor(), out.reason()));
    ConditionEntry first = ConditionEntry.of(model.zones());
    return new ModelHeader(
        format(model),
        model.rate(),
        model.frame(),
        report.samples(),
        model.sensors(),
        model.scales(),
        first.zones(),
        first.heldOut(),
        report.modes().stream()
            .map(m -> new ModeEntry(m.zone(), m.frequency(), m.damping(), m.share()))
            .toList(),
        report.sensors().stream()
            .map(
                s ->
                    new FitEntry(
                        s.sensor(),
                        s.fit(),
                        stored(s.smallestGain()),
                        stored(s.smallestNoise()),
                        stored(s.smallestDrift()),
                        s.redundant()))
            .toList(),
        leftOut,
        report.warnings(),
        model.added().isEmpty() ? null : model.added().stream().map(ConditionEntry::of).toList(),
        model.kind() == ModelKind.VIBRATION ? null : model.kind().label(),
        model.units().stream().allMatch(String::isEmpty) ? null : model.units(),
        model.others().isEmpty() ? null : model.others().size(),
        absentIfEmpty(
            model.traits().angles().stream()
                .map(a -> new AngleEntry(a.sensor(), a.turn(), a.centre(), a.family()))
                .toList()),
        model.traits().statistics().isEmpty() ? null : model.traits().statistics(),
        absentIfEmpty(
            report.badSpans().stream()
                .map(
                    s ->
                        new SpanEntry(
                            s.sensor(),
                            s.recording(),
                            s.from().toString(),
                            s.to().toString(),
                            s.kind().label(),
                            s.reason()))
                .toList()));
  }

  private static int format(Model model) {
    if (!model.traits().equals(Traits.NONE)) {
      return 4;
    } else if (model.kind() != ModelKind.VIBRATION || !model.others().isEmpty()) {
      return 3;
    }
    return model.added().isEmpty() ? 1 : 2;
  }

  private static <T> @Nullable List<T> absentIfEmpty(List<T> list) {
    return list.isEmpty() ? null : list;
  }

  Traits traits() {
    return new Traits(
        Stream.ofNullable(angles)
            .flatMap(List::stream)
            .map(a -> new Traits.Angle(a.sensor(), a.turn(), a.centre(), a.family()))
            .toList(),
        statistics == null ? Map.of() : statistics);
  }

  boolean slow() {
    return ModelKind.SLOW.label().equals(kind);
  }

  int furtherGroups() {
    return others == null ? 0 : others;
  }

  /** The commissioned condition, then the added ones. */
  List<ConditionEntry> conditions() {
    return Stream.concat(
            Stream.of(new ConditionEntry(zones, heldOut)),
            added == null ? Stream.empty() : added.stream())
        .toList();
  }

  /** What is impossible in it, before anything is allocated for it. */
  Optional<String> problem() {
    if (kind != null && !slow()) {
      return Optional.of("its kind is unknown");
    } else if (furtherGroups() > MOST_GROUPS || (units != null && units.size() != sensors.size())) {
      return Optional.of("its groups or units do not match its sensors");
    } else if (slow() && frame != LevelTraining.FRAME) {
      return Optional.of("its frame is " + frame + " rows, not " + LevelTraining.FRAME);
    } else if (!slow()
        && (frame < SMALLEST_FRAME || frame > LARGEST_FRAME || Integer.bitCount(frame) != 1)) {
      return Optional.of(
          "its frame is "
              + frame
              + " samples, not a power of two from "
              + SMALLEST_FRAME
              + " to "
              + LARGEST_FRAME);
    } else if (!(rate > 0 && Double.isFinite(rate))) {
      return Optional.of("its rate is " + rate);
    } else if (scales.size() != sensors.size()
        || !scales.stream().allMatch(scale -> scale > 0 && Double.isFinite(scale))) {
      return Optional.of("its scales do not match its sensors");
    } else if (!traits().angles().stream()
        .allMatch(a -> a.sensor() >= 0 && a.sensor() < sensors.size() && a.turn() > 0)) {
      return Optional.of("its angles do not match its sensors");
    } else if (conditions().size() > MOST_CONDITIONS
        || !conditions().stream().allMatch(this::possible)) {
      return Optional.of("its zones or held-out stretches do not match its sensors and frame");
    }
    return Optional.empty();
  }

  private boolean possible(ConditionEntry condition) {
    Set<Integer> covered = new HashSet<>();
    condition.zones().forEach(zone -> covered.addAll(zone.sensors()));
    boolean apart =
        covered.containsAll(traits().statistics().values())
            && traits().statistics().keySet().stream().allMatch(covered::add);
    return apart
        && covered.equals(IntStream.range(0, sensors.size()).boxed().collect(Collectors.toSet()))
        && condition.zones().stream()
            .map(ZoneEntry::sensors)
            .toList()
            .equals(zones.stream().map(ZoneEntry::sensors).toList())
        && condition.zones().stream()
            .allMatch(
                zone ->
                    zone.judged() > 0
                        && zone.inputs() >= 0
                        && zone.judged() <= zone.sensors().size() - zone.inputs())
        && (slow()
            ? condition.heldOut().size() == heldOut.size()
            : condition.heldOut().stream().mapToInt(List::size).sum()
                <= Folds.MOST_HELD_OUT_WINDOWS)
        && condition.heldOut().size() >= 2
        && condition.heldOut().stream()
            .allMatch(fold -> !fold.isEmpty() && fold.stream().allMatch(length -> length >= frame));
  }

  TrainingReport report() {
    return new TrainingReport(
        samples,
        modes.stream().map(m -> new Mode(m.zone(), m.frequency(), m.damping(), m.share())).toList(),
        fits.stream()
            .map(
                s ->
                    new SensorFit(
                        s.sensor(),
                        s.fit(),
                        size(s.smallestGain()),
                        size(s.smallestNoise()),
                        size(s.smallestDrift()),
                        s.redundant()))
            .toList(),
        leftOut.entrySet().stream().map(e -> new LeftOut(e.getKey(), e.getValue())).toList(),
        warnings,
        Stream.ofNullable(badSpans)
            .flatMap(List::stream)
            .map(
                s ->
                    new TrainingReport.BadSpan(
                        s.sensor(),
                        s.recording(),
                        Instant.parse(s.from()),
                        Instant.parse(s.to()),
                        FaultKind.valueOf(s.kind().toUpperCase(Locale.ROOT)),
                        s.reason()))
            .toList());
  }

  private static @Nullable Double stored(double size) {
    return Double.isFinite(size) ? size : null;
  }

  private static double size(@Nullable Double stored) {
    return stored == null ? Double.POSITIVE_INFINITY : stored;
  }
}
