package org.sensorsieve.cli.train;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.data.TextTable;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;

/** Prints what an engineer checks after training. */
final class TrainingSummary {
  private static final int MOST_MODES = 30;

  private TrainingSummary() {}

  static void print(Model model, List<Skipped> skipped, Path file, PrintWriter out) {
    TrainingReport report = model.report();
    int order = model.zones().stream().mapToInt(Zone::order).max().orElse(0);
    out.println(
        Text.count(model.sensors().size(), "sensor")
            + " at "
            + Text.hertz(model.rate())
            + ", learnt from "
            + Text.count(report.samples(), "sample")
            + " each. "
            + (model.zones().size() == 1 ? "Order " : model.zones().size() + " zones, order up to ")
            + order
            + ".");
    printModes(report.modes(), model.zones().size() > 1, out);
    printSensors(report.sensors(), out);
    if (!report.leftOut().isEmpty()) {
      TextTable table = new TextTable("Left out", "Why");
      report.leftOut().forEach(channel -> table.add(channel.sensor(), channel.reason()));
      out.println();
      table.print(out);
    }
    out.println();
    Skipped.lines(skipped).forEach(line -> out.println(Text.printable(line)));
    out.println(
        "Wrote "
            + Text.printable(file.toString())
            + ". It judges windows of "
            + Text.seconds(model.window() / model.rate())
            + ", and needs at least "
            + Text.seconds(model.shortestWindow() / model.rate())
            + " of data.");
  }

  private static void printModes(List<TrainingReport.Mode> modes, boolean zoned, PrintWriter out) {
    out.println();
    if (modes.isEmpty()) {
      out.println("No modes of vibration were found.");
      return;
    }
    out.println(
        modes.size() > MOST_MODES
            ? "The " + MOST_MODES + " strongest of " + modes.size() + " modes:"
            : "Modes:");
    TextTable table =
        new TextTable("Frequency", "Damping", "Share of variance", zoned ? "Zone" : "");
    modes.stream()
        .sorted(Comparator.comparingDouble(mode -> -mode.share()))
        .limit(MOST_MODES)
        .sorted(Comparator.comparingDouble(TrainingReport.Mode::frequency))
        .forEach(
            mode ->
                table.add(
                    Text.number(mode.frequency(), 4) + " Hz",
                    percent(mode.damping()),
                    percent(mode.share()),
                    zoned ? Integer.toString(mode.zone() + 1) : ""));
    table.print(out);
  }

  private static void printSensors(List<TrainingReport.SensorFit> sensors, PrintWriter out) {
    out.println();
    out.println(
        "Fit is the share of a sensor's variance that the others explain, on held-out data.");
    out.println(
        "Gain, noise and drift are the smallest such faults that a check should see (-: none).");
    TextTable table = new TextTable("Sensor", "Fit", "Gain", "Noise", "Drift", "");
    for (TrainingReport.SensorFit sensor : sensors) {
      table.add(
          sensor.sensor(),
          percent(sensor.fit()),
          Double.isFinite(sensor.smallestGain())
              ? Text.number(100 * sensor.smallestGain(), 2) + "%"
              : "-",
          sigmas(sensor.smallestNoise()),
          sigmas(sensor.smallestDrift()),
          sensor.redundant() ? "" : "too little redundancy: only screened");
    }
    table.print(out);
  }

  private static String percent(double share) {
    return Double.isFinite(share) ? String.format(Locale.ROOT, "%.1f%%", 100 * share) : "-";
  }

  private static String sigmas(double size) {
    return Double.isFinite(size) ? Text.number(size, 2) + " sigma" : "-";
  }
}
