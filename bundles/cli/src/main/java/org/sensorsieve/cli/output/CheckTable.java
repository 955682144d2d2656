package org.sensorsieve.cli.output;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.CheckRun;
import org.sensorsieve.cli.history.SensorResult;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.TextTable;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/** Prints the result of a check for people, the worst first. */
public final class CheckTable {
  private static final List<Status> WORST_FIRST =
      List.of(Status.FAULTY, Status.SUSPECT, Status.UNKNOWN, Status.OK);

  /** So many fit on a line; the JSON and the report have all. */
  private static final int MOST_MODES = 4;

  private static final int MOST_SPANS = 10;

  private CheckTable() {}

  public static void print(CheckRun run, PrintWriter out) {
    for (CheckResult group : run.groups()) {
      print(run, group, out);
    }
    run.otherTags().stream()
        .collect(
            Collectors.groupingBy(
                TrainingReport.LeftOut::reason,
                LinkedHashMap::new,
                Collectors.mapping(TrainingReport.LeftOut::sensor, Collectors.toList())))
        .forEach(
            (reason, tags) ->
                out.println(
                    Text.printable(
                        "Not judged: " + SensorNames.some(tags) + " (" + reason + ").")));
    Skipped.lines(run.coverage().skipped()).forEach(line -> out.println(Text.printable(line)));
    run.reference()
        .ifPresent(
            reference -> {
              printSpans(run, out);
              out.println(reference);
            });
    out.println(summary(run));
  }

  private static void printSpans(CheckRun run, PrintWriter out) {
    TextTable table = new TextTable("Bad spans of", "From", "To", "Kind");
    List<SensorResult> flagged =
        run.sensors().stream().filter(sensor -> !sensor.flagged().isEmpty()).toList();
    for (SensorResult sensor : flagged) {
      sensor.flagged().stream()
          .limit(MOST_SPANS)
          .forEach(
              span ->
                  table.add(
                      sensor.verdict().sensor(),
                      run.clock().when(span.from()),
                      run.clock().when(span.to()),
                      span.fault().map(f -> f.kind().label()).orElse("")));
      if (sensor.flagged().size() > MOST_SPANS) {
        table.add(
            sensor.verdict().sensor(),
            "and " + (sensor.flagged().size() - MOST_SPANS) + " more",
            "",
            "");
      }
    }
    if (!flagged.isEmpty()) {
      out.println();
      table.print(out);
      out.println();
    }
  }

  private static void print(CheckRun run, CheckResult result, PrintWriter out) {
    Model model = result.model();
    boolean slow = model.kind() == ModelKind.SLOW;
    boolean mixed = run.groups().size() > 1;
    out.println(
        Text.printable(run.coverage().name())
            + (mixed ? slow ? ", slow tags" : ", vibration" : "")
            + ": "
            + Text.length(result.seconds(), model)
            + " at "
            + Text.hertz(model.rate())
            + ", "
            + Text.count(result.windows(), "window")
            + ", "
            + Text.count(result.tests(), "group test")
            + ".");
    if (result.coverage().known() > 0) {
      out.println("Earlier runs had read " + Text.count(result.coverage().known(), "file") + ".");
    }
    out.println();
    TextTable table =
        new TextTable(
            "Sensor",
            "Status",
            "P(faulty)",
            "Kind",
            "Size",
            "Onset",
            "Gain",
            slow ? "Bias" : "Lag, ms",
            "Evidence");
    result.judged().stream()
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
    printStructure(result.structure(), out);
    printAdvice(result, out);
    if (!result.equals(run.groups().get(run.groups().size() - 1))) {
      out.println();
    }
  }

  /** Such as "1 faulty, 19 ok." */
  static String summary(CheckRun result) {
    long screened = result.sensors().stream().filter(SensorResult::isOnlyScreened).count();
    return WORST_FIRST.stream()
        .filter(status -> result.count(status) > 0)
        .map(status -> result.count(status) + " " + status.label())
        .collect(
            Collectors.joining(
                ", ", "", screened == 0 ? "." : " (" + screened + " only screened)."));
  }

  /** The note on the weather, and the modes that have moved most. */
  private static void printStructure(Structure structure, PrintWriter out) {
    structure.note().ifPresent(note -> out.println(Text.printable(note)));
    if (!structure.modes().isEmpty()) {
      int more = structure.modes().size() - MOST_MODES;
      out.println(
          structure.modes().stream()
              .sorted(Comparator.comparingDouble(mode -> -Math.abs(change(mode))))
              .limit(MOST_MODES)
              .sorted(Comparator.comparingDouble(Structure.Mode::commissioned))
              .map(
                  mode ->
                      String.format(
                          Locale.ROOT,
                          "%s Hz (%+.1f%%)",
                          Text.number(mode.frequency(), 4),
                          100 * change(mode)))
              .collect(
                  Collectors.joining(
                      ", ",
                      "Modes at the end, against training: ",
                      more > 0 ? ", and " + more + " that moved less." : ".")));
    }
  }

  private static double change(Structure.Mode mode) {
    return mode.frequency() / mode.commissioned() - 1;
  }

  private static void printAdvice(CheckResult result, PrintWriter out) {
    for (Assurance.Advice advice :
        List.of(
            Assurance.Advice.REPAIR, Assurance.Advice.RECALIBRATE, Assurance.Advice.SYNCHRONISE)) {
      List<String> names =
          result.judged().stream()
              .filter(
                  sensor ->
                      Worth.adviceOn(sensor.verdict(), sensor.assurance().orElse(Assurance.PENDING))
                          == advice)
              .map(sensor -> sensor.verdict().sensor())
              .toList();
      String work =
          switch (advice) {
            case REPAIR -> "Check the mount and the cable of %s, or replace the sensor.";
            case RECALIBRATE -> "Recalibrate %s.";
            default -> "Set the clock of %s.";
          };
      if (!names.isEmpty()) {
        out.println(Text.printable(work.formatted(SensorNames.some(names))));
      }
    }
  }

  private static void add(TextTable table, SensorResult sensor, CheckResult result) {
    Verdict verdict = sensor.verdict();
    Optional<Fault> fault = verdict.fault();
    Assurance known = sensor.assurance().orElse(Assurance.PENDING);
    table.add(
        verdict.sensor(),
        verdict.status().label(),
        verdict.status() == Status.UNKNOWN
            ? "-"
            : String.format(Locale.ROOT, "%.3f", verdict.probability()),
        fault.map(f -> f.kind().label()).orElse(""),
        fault.map(f -> Size.inWords(f, sensor.inUnit(f), Size.bias(known))).orElse(""),
        fault.map(f -> result.when(f.onset())).orElse(""),
        known.gain().map(gain -> interval(gain, 1, "%.3f ±%.3f")).orElse(""),
        known
            .lag()
            .map(lag -> interval(lag, 1000, "%.2f ±%.2f"))
            .or(() -> known.bias().map(Size::inWords))
            .orElse(""),
        ((sensor.isPlainlyOk() ? "" : verdict.reason() + " ") + worth(sensor, known)).strip());
  }

  private static String interval(Measure measure, double scale, String format) {
    return String.format(Locale.ROOT, format, scale * measure.value(), scale * measure.margin());
  }

  private static String worth(SensorResult sensor, Assurance known) {
    if (sensor.isOnlyScreened()) {
      return "Only screened: no other sensor witnesses it closely enough.";
    }
    Map<FaultKind, Double> ruledOut = Worth.ruledOut(sensor.verdict(), known);
    if (ruledOut.isEmpty()) {
      return sensor.verdict().status() == Status.OK ? "No size of fault is ruled out yet." : "";
    }
    return "Rules out " + Worth.inWords(sensor.verdict(), known) + ".";
  }
}
