package org.sensorsieve.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.model.TrainingReport.Mode;
import org.sensorsieve.core.model.TrainingReport.SensorFit;

/**
 * The JSON part of a model file. These field names are the stored format: they stay as they are
 * when the types in memory change.
 *
 * @param heldOut for each fold, the lengths of its stretches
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
    List<String> warnings) {
  static final int FORMAT = 1;

  record ZoneEntry(List<Integer> sensors, int judged, int inputs, int order) {}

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
    return new ModelHeader(
        FORMAT,
        model.rate(),
        model.frame(),
        report.samples(),
        model.sensors(),
        model.scales(),
        model.zones().stream()
            .map(z -> new ZoneEntry(z.sensors(), z.judged(), z.inputs(), z.order()))
            .toList(),
        model.zones().get(0).folds().stream()
            .map(fold -> fold.heldOut().stream().map(Window::length).toList())
            .toList(),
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
        report.warnings());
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
        warnings);
  }

  private static @Nullable Double stored(double size) {
    return Double.isFinite(size) ? size : null;
  }

  private static double size(@Nullable Double stored) {
    return stored == null ? Double.POSITIVE_INFINITY : stored;
  }
}
