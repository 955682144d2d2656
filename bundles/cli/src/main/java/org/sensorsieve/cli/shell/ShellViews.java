package org.sensorsieve.cli.shell;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.CalibrationTable;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;

/** What the commands print, as lines in which no tag name or comment can steer the terminal. */
final class ShellViews {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  private static final List<Status> WORST_FIRST =
      List.of(Status.FAULTY, Status.SUSPECT, Status.UNKNOWN, Status.OK);

  private ShellViews() {}

  static List<String> status(MonitorControl monitor) {
    MonitorStatus status = monitor.status();
    long screened = Worth.screened(status, monitor.assurances());
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(status.monitor(), status.state().label() + ". " + status.reason()));
    rows.add(
        List.of(
            "  sensors",
            WORST_FIRST.stream()
                    .map(
                        wanted ->
                            status.sensors().stream()
                                    .filter(s -> s.verdict().status() == wanted)
                                    .count()
                                + " "
                                + wanted.label())
                    .collect(Collectors.joining(", "))
                + (screened > 0 ? ", of which " + screened + " only screened" : "")));
    status.lastDiagnosis().ifPresent(time -> rows.add(List.of("  last diagnosis", time(time))));
    monitor.models().stream()
        .filter(StoredVersion::active)
        .forEach(model -> rows.add(List.of("  model", "version " + model.version())));
    monitor
        .retraining()
        .filter(text -> !status.reason().contains(text))
        .ifPresent(text -> rows.add(List.of("  training", text)));
    monitor.structure().present().note().ifPresent(note -> rows.add(List.of("  structure", note)));
    monitor.warnings().forEach(warning -> rows.add(List.of("  warning", warning)));
    return table(rows);
  }

  static List<String> counters(MonitorControl monitor) {
    return table(
        monitor.counters().entrySet().stream()
            .map(c -> List.of(c.getKey(), c.getValue().toString()))
            .toList());
  }

  static List<String> sensors(MonitorControl monitor) {
    MonitorStatus status = monitor.status();
    Map<String, Assurance> assurances = monitor.assurances();
    return table(
        List.of("Sensor", "Status", "Probability", "Kind", "Reason"),
        status.sensors().stream()
            .map(SensorStatus::verdict)
            .sorted(Comparator.comparingInt(verdict -> WORST_FIRST.indexOf(verdict.status())))
            .map(
                v ->
                    List.of(
                        v.sensor(),
                        v.status().label()
                            + (Worth.screened(v, assurances.get(v.sensor())) ? " (screened)" : ""),
                        probability(v),
                        v.fault().map(f -> f.kind().label()).orElse("-"),
                        v.reason())));
  }

  static List<String> explain(MonitorControl monitor, String sensor) {
    SensorDetail detail = monitor.detail(sensor);
    Verdict verdict = detail.verdict();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(sensor, verdict.status().label() + ". " + verdict.reason()));
    rows.add(List.of("  probability", probability(verdict)));
    verdict
        .fault()
        .ifPresent(
            fault ->
                rows.add(
                    List.of(
                        "  fault",
                        format(
                            "%s, size %s, since %s",
                            fault.kind().label(),
                            Size.inWords(
                                fault,
                                Size.of(fault, detail.assurance().orElse(null)),
                                Size.bias(detail.assurance().orElse(null))),
                            time(fault.onset())))));
    monitor.status().sensors().stream()
        .filter(s -> s.verdict().sensor().equals(sensor))
        .flatMap(s -> s.lastKnown().stream())
        .forEach(
            last ->
                rows.add(List.of("  last known", last.status().label() + ". " + last.reason())));
    detail
        .estimate()
        .ifPresent(
            e ->
                rows.add(
                    List.of(
                        "  estimate",
                        format(
                            "%.4g, give or take %.2g",
                            e.signal().value(0, e.signal().length() - 1), e.uncertainty()))));
    detail
        .assurance()
        .ifPresent(
            known ->
                rows.addAll(
                    worth(verdict, Worth.standing(monitor.status(), verdict.sensor()), known)));
    for (SensorDetail.NamedTest test : detail.pools()) {
      rows.add(
          List.of(
              test.confirmation() ? "  confirmation" : "  pool",
              format(
                  "%s, score %.2f: %s",
                  test.outcome().positive() ? "positive" : "negative",
                  test.outcome().score(),
                  String.join(" ", test.sensors()))));
    }
    return table(rows);
  }

  private static List<List<String>> worth(Verdict verdict, Verdict standing, Assurance known) {
    if (!known.witnessed()) {
      return List.of(List.of("  witnesses", "None: it is only screened, and not compared."));
    }
    List<List<String>> rows = new ArrayList<>();
    String advice = "; advice: " + Worth.advice(standing, known);
    known.gain().ifPresent(gain -> rows.add(List.of("  gain", interval(gain) + advice)));
    known.lag().ifPresent(lag -> rows.add(List.of("  lag", interval(lag) + " s")));
    known
        .bias()
        .ifPresent(
            bias ->
                rows.add(
                    List.of("  bias", (interval(bias.measure()) + " " + bias.unit()).strip())));
    String ruledOut = Worth.inWords(verdict, known);
    if (verdict.status() == Status.OK) {
      rows.add(List.of("  ruled out", ruledOut.isEmpty() ? "Nothing yet." : ruledOut));
    }
    return rows;
  }

  private static String interval(Measure measure) {
    return format("%.4g, give or take %.2g", measure.value(), measure.margin());
  }

  static List<String> calibration(MonitorControl monitor) {
    return table(CalibrationTable.rows(monitor));
  }

  static List<String> modes(Structure structure) {
    if (structure.modes().isEmpty()) {
      return List.of("No mode has been measured yet.");
    }
    List<String> lines =
        new ArrayList<>(
            table(
                List.of("Zone", "Trained", "Now", "Change"),
                structure.modes().stream()
                    .map(
                        mode ->
                            List.of(
                                String.valueOf(mode.zone() + 1),
                                format("%.4g Hz", mode.commissioned()),
                                format("%.4g Hz", mode.frequency()),
                                format(
                                    "%+.1f%%",
                                    100 * (mode.frequency() / mode.commissioned() - 1))))));
    lines.add(
        format(
            "Followed as weather: %+.1f%%, of at most %.0f%% either way.",
            100 * structure.followed(), 100 * structure.bound()));
    return lines;
  }

  static List<String> models(MonitorControl monitor) {
    return table(
        List.of("Version", "Active", "Created", "Note"),
        monitor.models().stream()
            .map(
                m ->
                    List.of(
                        String.valueOf(m.version()),
                        m.active() ? "yes" : "",
                        time(m.created()),
                        m.note())));
  }

  static List<String> alarms(MonitorControl monitor) {
    return table(
        List.of("Alarm", "State", "Changed", "Message"),
        monitor.alarms().stream()
            .filter(alarm -> alarm.active() || !alarm.acknowledged() || alarm.shelved())
            .map(
                alarm ->
                    List.of(
                        name(alarm.id()),
                        (alarm.active() ? "active" : "cleared")
                            + (alarm.acknowledged() ? "" : ", unacknowledged")
                            + (alarm.shelved() ? ", shelved" : ""),
                        time(alarm.changed()),
                        alarm.message())));
  }

  static List<String> journal(List<JournalRecord> newestFirst) {
    return table(
        List.of("Time", "Sensor", "Event", "User", "Detail"),
        newestFirst.stream()
            .sorted(Comparator.comparingLong(JournalRecord::sequence))
            .map(e -> List.of(time(e.time()), e.sensor(), e.event(), e.user(), e.detail())));
  }

  static String name(AlarmState.Id id) {
    return id.subject() == AlarmState.Subject.SENSOR
        ? id.sensor()
        : id.subject().name().toLowerCase(Locale.ROOT);
  }

  private static String probability(Verdict verdict) {
    return verdict.status() == Status.UNKNOWN ? "-" : format("%.3f", verdict.probability());
  }

  private static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  private static List<String> table(List<String> header, Stream<List<String>> body) {
    List<List<String>> rows = Stream.concat(Stream.of(header), body).toList();
    return rows.size() == 1 ? List.of("None.") : table(rows);
  }

  private static List<String> table(List<List<String>> rows) {
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length())));
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(c -> row.get(c) + " ".repeat(widths[c] - row.get(c).length()))
                    .collect(Collectors.joining("  ")))
        .map(line -> CONTROL.matcher(line).replaceAll(" ").stripTrailing())
        .toList();
  }
}
