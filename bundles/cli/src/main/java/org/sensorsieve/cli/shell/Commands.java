package org.sensorsieve.cli.shell;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.InputException;

/**
 * The commands, as one Gogo service, which Karaf's shell picks up too. Each checks its own
 * arguments, because Gogo's message for a wrong number of them does not say what is expected.
 */
@Component(
    service = Commands.class,
    property = {
      "osgi.command.scope=sieve",
      "osgi.command.function=status",
      "osgi.command.function=sensors",
      "osgi.command.function=explain",
      "osgi.command.function=counters",
      "osgi.command.function=alarms",
      "osgi.command.function=acknowledge",
      "osgi.command.function=journal",
      "osgi.command.function=train",
      "osgi.command.function=models",
      "osgi.command.function=activate",
      "osgi.command.function=disable",
      "osgi.command.function=enable",
      "osgi.command.function=record",
      "osgi.command.function=calibration",
      "osgi.command.function=modes",
      "osgi.command.function=normal",
      "osgi.command.function=replaced"
    })
public final class Commands {
  private static final int JOURNAL_LINES = 20;

  private final List<MonitorControl> monitors = new CopyOnWriteArrayList<>();

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addMonitor(MonitorControl monitor) {
    monitors.add(monitor);
  }

  void removeMonitor(MonitorControl monitor) {
    monitors.remove(monitor);
  }

  @Descriptor("[MONITOR]: the state and the warnings of one monitor, or of all")
  public void status(String... arguments) {
    if (arguments.length > 0) {
      print(ShellViews.status(monitor("status [MONITOR]", arguments, 1, 1)));
    } else if (monitors.isEmpty()) {
      print("No monitor is configured. Add a file org.sensorsieve.monitor-NAME.cfg.");
    } else {
      monitors.stream()
          .sorted(Comparator.comparing(MonitorControl::name))
          .forEach(monitor -> print(ShellViews.status(monitor)));
    }
  }

  @Descriptor("MONITOR: every sensor's verdict, the worst first")
  public void sensors(String... arguments) {
    print(ShellViews.sensors(monitor("sensors MONITOR", arguments, 1, 1)));
  }

  @Descriptor("MONITOR SENSOR: the evidence on one sensor")
  public void explain(String... arguments) {
    print(ShellViews.explain(monitor("explain MONITOR SENSOR", arguments, 2, 2), arguments[1]));
  }

  @Descriptor("MONITOR: each sensor's gain, lag and bias, those that need recalibrating first")
  public void calibration(String... arguments) {
    print(ShellViews.calibration(monitor("calibration MONITOR", arguments, 1, 1)));
  }

  @Descriptor("MONITOR: each mode's frequency against training, and what is followed as weather")
  public void modes(String... arguments) {
    print(ShellViews.modes(monitor("modes MONITOR", arguments, 1, 1).structure().present()));
  }

  @Descriptor("MONITOR: samples, windows, tests and processor time since the start")
  public void counters(String... arguments) {
    print(ShellViews.counters(monitor("counters MONITOR", arguments, 1, 1)));
  }

  @Descriptor("MONITOR: the alarms that are active, unacknowledged or shelved")
  public void alarms(String... arguments) {
    print(ShellViews.alarms(monitor("alarms MONITOR", arguments, 1, 1)));
  }

  @Descriptor("MONITOR SENSOR|link|model [COMMENT...]: acknowledges an alarm")
  public void acknowledge(CommandSession session, String... arguments) {
    MonitorControl monitor =
        monitor(
            "acknowledge MONITOR SENSOR|link|model [COMMENT...]", arguments, 2, Integer.MAX_VALUE);
    AlarmState.Id id =
        monitor.alarms().stream()
            .filter(alarm -> ShellViews.name(alarm.id()).equals(arguments[1]))
            .min(Comparator.comparing(AlarmState::acknowledged))
            .map(AlarmState::id)
            .orElse(new AlarmState.Id(AlarmState.Subject.SENSOR, arguments[1]));
    monitor.acknowledge(
        id, user(session), String.join(" ", List.of(arguments).subList(2, arguments.length)));
    print("Acknowledged.");
  }

  @Descriptor("MONITOR [ENTRIES]: the end of the journal")
  public void journal(String... arguments) {
    MonitorControl monitor = monitor("journal MONITOR [ENTRIES]", arguments, 1, 2);
    print(
        ShellViews.journal(
            monitor.journal(
                arguments.length > 1 ? positive("ENTRIES", arguments[1]) : JOURNAL_LINES)));
  }

  @Descriptor("MONITOR: collects data and learns a new version of the model")
  public void train(CommandSession session, String... arguments) {
    monitor("train MONITOR", arguments, 1, 1).retrain(user(session));
    print(
        "Collecting data. Follow it with sieve:status, then choose the new version with sieve:activate.");
  }

  @Descriptor("MONITOR: adds the present condition to the model, as normal too")
  public void normal(CommandSession session, String... arguments) {
    monitor("normal MONITOR", arguments, 1, 1).acceptAsNormal(user(session));
    print(
        "Collecting data. Follow it with sieve:status. The new version activates itself, and sieve:activate rolls it back.");
  }

  @Descriptor("MONITOR SENSOR: learns a new baseline for a replaced or recalibrated sensor")
  public void replaced(CommandSession session, String... arguments) {
    monitor("replaced MONITOR SENSOR", arguments, 2, 2).replaced(arguments[1], user(session));
    print("It is unknown until its new baseline is learnt.");
  }

  @Descriptor("MONITOR: the versions of the model")
  public void models(String... arguments) {
    print(ShellViews.models(monitor("models MONITOR", arguments, 1, 1)));
  }

  @Descriptor("MONITOR VERSION: uses a newer version of the model, or an older one again")
  public void activate(CommandSession session, String... arguments) {
    monitor("activate MONITOR VERSION", arguments, 2, 2)
        .activate(positive("VERSION", arguments[1]), user(session));
    print("Version " + arguments[1] + " is active.");
  }

  @Descriptor("MONITOR SENSOR: takes a sensor out of service")
  public void disable(CommandSession session, String... arguments) {
    monitor("disable MONITOR SENSOR", arguments, 2, 2)
        .setOutOfService(arguments[1], true, user(session));
    print("Out of service.");
  }

  @Descriptor("MONITOR SENSOR: puts a sensor back into service")
  public void enable(CommandSession session, String... arguments) {
    monitor("enable MONITOR SENSOR", arguments, 2, 2)
        .setOutOfService(arguments[1], false, user(session));
    print("In service.");
  }

  @Descriptor("MONITOR FILE SECONDS: writes live data to a new CSV file")
  public void record(CommandSession session, String... arguments) {
    MonitorControl monitor = monitor("record MONITOR FILE SECONDS", arguments, 3, 3);
    Path file = Path.of(arguments[1]).toAbsolutePath();
    monitor.record(file, Duration.ofSeconds(positive("SECONDS", arguments[2])), user(session));
    print("Recording to " + file + ". The journal will say when it is done.");
  }

  private MonitorControl monitor(String usage, String[] arguments, int fewest, int most) {
    if (arguments.length < fewest || arguments.length > most) {
      throw new InputException("Usage: sieve:" + usage + ". " + known());
    }
    return monitors.stream()
        .filter(monitor -> monitor.name().equalsIgnoreCase(arguments[0]))
        .findFirst()
        .orElseThrow(
            () -> new InputException("There is no monitor \"" + arguments[0] + "\". " + known()));
  }

  private String known() {
    return monitors.isEmpty()
        ? "No monitor is configured."
        : monitors.stream()
            .map(MonitorControl::name)
            .sorted()
            .collect(Collectors.joining(", ", "The monitors are: ", "."));
  }

  private static int positive(String what, String text) {
    if (!text.matches("0*[1-9]\\d{0,8}")) {
      throw new InputException(what + " must be a whole number above 0, not \"" + text + "\".");
    }
    return Integer.parseInt(text);
  }

  /** Karaf knows who is logged in; plain Gogo does not. */
  private static String user(CommandSession session) {
    return Objects.toString(session.get("USER"), "shell");
  }

  private static void print(String line) {
    print(List.of(line));
  }

  /** Gogo points standard output at the session, or at the next command of a pipe. */
  private static void print(List<String> lines) {
    lines.forEach(System.out::println);
  }
}
