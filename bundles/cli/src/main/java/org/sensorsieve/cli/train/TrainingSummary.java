package org.sensorsieve.cli.train;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.TextTable;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;

/** Prints what an engineer checks after training. */
final class TrainingSummary {
  private static final int MOST_MODES = 30;
  private static final int MOST_SPANS = 50;

  private TrainingSummary() {}

  static void print(Model model, List<Skipped> skipped, Path file, PrintWriter out) {
    for (Model group : model.groups()) {
      print(group, out);
      out.println();
    }
    List<TrainingReport.LeftOut> leftOut =
        model.groups().stream()
            .flatMap(group -> group.report().leftOut().stream())
            .distinct()
            .toList();
    if (!leftOut.isEmpty()) {
      TextTable table = new TextTable("Left out", "Why");
      leftOut.forEach(channel -> table.add(channel.sensor(), channel.reason()));
      table.print(out);
      out.println();
    }
    printBadSpans(model, out);
    Skipped.lines(skipped).forEach(line -> out.println(Text.printable(line)));
    out.println(
        "Wrote "
            + Text.printable(file.toString())
            + "."
            + (model.others().isEmpty() ? " " + windows(model) : ""));
    if (!model.others().isEmpty()) {
      model
          .groups()
          .forEach(
              group ->
                  out.println(
                      (group.kind() == ModelKind.SLOW ? "Slow tags at " : "Vibration at ")
                          + Text.hertz(group.rate())
                          + ": "
                          + windows(group)));
    }
  }

  /** The spans that were not learnt from, if there are any. */
  private static void printBadSpans(Model model, PrintWriter out) {
    TextTable table = new TextTable("Wrong, and not learnt", "In", "From", "To", "Why");
    int count = 0;
    for (Model group : model.groups()) {
      for (TrainingReport.BadSpan span : group.report().badSpans()) {
        if (count++ < MOST_SPANS) {
          table.add(
              span.sensor(),
              span.recording(),
              when(span.from(), group),
              when(span.to(), group),
              span.reason());
        }
      }
    }
    if (count > 0) {
      table.print(out);
      out.println(
          count > MOST_SPANS
              ? "And "
                  + Text.count(count - MOST_SPANS, "more span")
                  + ", which the model file lists."
              : "");
    }
  }

  private static String when(Instant time, Model group) {
    return DatedEntry.isDate(time)
        ? time.truncatedTo(ChronoUnit.SECONDS).toString()
        : Text.length(Times.seconds(Instant.EPOCH, time), group);
  }

  private static String windows(Model model) {
    return "It judges windows of "
        + Text.length(model.window() / model.rate(), model)
        + ", and needs at least "
        + Text.length(model.shortestWindow() / model.rate(), model)
        + " of data.";
  }

  private static void print(Model model, PrintWriter out) {
    TrainingReport report = model.report();
    boolean slow = model.kind() == ModelKind.SLOW;
    List<String> causes = KnownCauses.of(model);
    int order = model.zones().stream().mapToInt(Zone::order).max().orElse(0);
    out.println(slow ? "A model of slow tags, which keeps their levels." : "A model of vibration.");
    out.println(
        Text.count(model.sensors().size() - causes.size(), "sensor")
            + " at "
            + Text.hertz(model.rate())
            + ", learnt from "
            + Text.count(report.samples(), "sample")
            + " each"
            + (slow
                ? " (" + Text.length(report.samples() / model.rate(), model) + ")."
                : model.zones().size() == 1
                    ? ". Order " + order + "."
                    : ". " + model.zones().size() + " zones, order up to " + order + "."));
    if (!causes.isEmpty()) {
      out.println(Text.printable("Inputs, taken on trust: " + SensorNames.some(causes) + "."));
    }
    if (!slow) {
      printModes(report.modes(), model.zones().size() > 1, out);
    }
    printSensors(model, causes, out);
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

  private static void printSensors(Model model, List<String> causes, PrintWriter out) {
    boolean slow = model.kind() == ModelKind.SLOW;
    out.println();
    out.println(
        "Fit is the share of a sensor's variance that the others explain, on held-out data.");
    out.println(
        "Gain, noise and "
            + (slow ? "bias" : "drift")
            + " are the smallest such faults that a check should see (-: none).");
    TextTable table = new TextTable("Sensor", "Fit", "Gain", "Noise", slow ? "Bias" : "Drift", "");
    for (int s = 0; s < model.sensors().size(); s++) {
      TrainingReport.SensorFit sensor = model.report().sensors().get(s);
      if (causes.contains(sensor.sensor())) {
        continue;
      }
      table.add(
          sensor.sensor(),
          percent(sensor.fit()),
          Double.isFinite(sensor.smallestGain())
              ? Text.number(100 * sensor.smallestGain(), 2) + "%"
              : "-",
          size(sensor.smallestNoise(), model, s),
          size(sensor.smallestDrift(), model, s),
          sensor.redundant() ? "" : "too little redundancy: only screened");
    }
    table.print(out);
  }

  private static String percent(double share) {
    return Double.isFinite(share) ? String.format(Locale.ROOT, "%.1f%%", 100 * share) : "-";
  }

  private static String size(double size, Model model, int sensor) {
    if (model.kind() == ModelKind.SLOW && Double.isFinite(size)) {
      return new Size(size * model.scales().get(sensor), model.units().get(sensor)).inWords(2)
          + " ("
          + Text.number(size, 2)
          + " sigma)";
    }
    return Double.isFinite(size) ? Text.number(size, 2) + " sigma" : "-";
  }
}
