package org.sensorsieve.cli;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.TextTable;
import org.sensorsieve.core.engine.Diagnosis;

/** Prints the result of a check for people, the worst first. */
final class CheckTable {
  private static final List<Status> WORST_FIRST =
      List.of(Status.FAULTY, Status.SUSPECT, Status.UNKNOWN, Status.OK);

  private CheckTable() {}

  static void print(FileResult result, PrintWriter out) {
    out.println(
        Text.printable(result.name())
            + ": "
            + Text.seconds(result.seconds())
            + " at "
            + Text.hertz(result.model().rate())
            + ", "
            + Text.count(result.windows(), "window")
            + ", "
            + Text.count(result.tests(), "group test")
            + ".");
    out.println();
    TextTable table =
        new TextTable("Sensor", "Status", "P(faulty)", "Kind", "Size", "Onset", "Evidence");
    result.sensors().stream()
        .sorted(Comparator.comparingInt(sensor -> WORST_FIRST.indexOf(sensor.verdict().status())))
        .forEach(sensor -> add(table, sensor, result));
    table.print(out);
    out.println();
    for (Diagnosis.CommonFault event : result.events()) {
      out.println(
          Text.printable(
              event.sensors().size()
                  + " sensors failed together from "
                  + result.when(event.onset())
                  + ", so look for one cause, such as a logger or a cable: "
                  + String.join(", ", event.sensors())
                  + "."));
    }
    result
        .misfit()
        .ifPresent(
            misfit ->
                out.println(
                    "MODEL NO LONGER FITS from "
                        + result.when(misfit.since())
                        + ". "
                        + Text.printable(misfit.reason())));
    out.println(summary(result));
  }

  /** Such as "1 faulty, 19 ok." */
  static String summary(FileResult result) {
    return WORST_FIRST.stream()
        .filter(status -> result.count(status) > 0)
        .map(status -> result.count(status) + " " + status.label())
        .collect(Collectors.joining(", ", "", "."));
  }

  private static void add(TextTable table, SensorResult sensor, FileResult result) {
    Verdict verdict = sensor.verdict();
    Optional<Fault> fault = verdict.fault();
    table.add(
        verdict.sensor(),
        verdict.status().label(),
        verdict.status() == Status.UNKNOWN
            ? "-"
            : String.format(Locale.ROOT, "%.3f", verdict.probability()),
        fault.map(f -> f.kind().label()).orElse(""),
        fault.map(f -> Text.number(f.size(), 3) + " " + f.sizeUnit()).orElse(""),
        fault.map(f -> result.when(f.onset())).orElse(""),
        sensor.isPlainlyOk() ? "" : verdict.reason());
  }
}
