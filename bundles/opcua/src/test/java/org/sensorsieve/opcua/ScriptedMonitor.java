package org.sensorsieve.opcua;

import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.engine.Assurance;

/** A monitor whose verdicts and alarms a test sets, and which reports them to one sink. */
public final class ScriptedMonitor {
  public static final Instant DIAGNOSED = Instant.parse("2026-03-01T12:00:00Z");

  public final List<String> journal = new CopyOnWriteArrayList<>();
  public final Map<String, String> warnings = new ConcurrentHashMap<>();
  public final Map<String, Assurance> assurances = new ConcurrentHashMap<>();
  public volatile boolean standby;
  private final Map<String, SensorStatus> sensors = new LinkedHashMap<>();
  private final Map<AlarmState.Id, AlarmState> alarms = new ConcurrentHashMap<>();
  private final String name;
  private final VerdictSink sink;
  private final MonitorControl control;
  private volatile MonitorStatus status;

  public ScriptedMonitor(
      String name, Map<String, String> settings, VerdictSink sink, String... names) {
    this.name = name;
    this.sink = sink;
    for (String sensor : names) {
      sensors.put(sensor, of(Verdict.unknown(sensor, "No data yet."), Optional.empty(), false));
    }
    status =
        new MonitorStatus(
            name,
            MonitorState.WAITING,
            "Waiting.",
            Optional.empty(),
            List.copyOf(sensors.values()));
    control =
        (MonitorControl)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {MonitorControl.class},
                (proxy, method, arguments) ->
                    switch (method.getName()) {
                      case "name" -> name;
                      case "standby" -> standby;
                      case "status" -> status;
                      case "assurances" -> Map.copyOf(assurances);
                      case "gainTolerance" -> 0.05;
                      case "settings" -> settings;
                      case "alarms" -> List.copyOf(alarms.values());
                      case "equals" -> proxy == arguments[0];
                      case "warn" -> warnings.put((String) arguments[0], (String) arguments[1]);
                      case "withdraw" -> warnings.remove((String) arguments[0]);
                      default -> act(method.getName(), arguments);
                    });
  }

  public MonitorControl control() {
    return control;
  }

  /** Reports the status again, as a sign of life. */
  public void report() {
    sink.update(status);
  }

  /** Finds the named sensors faulty and the others healthy. */
  public void judge(String... faulty) {
    for (String sensor : sensors.keySet()) {
      boolean bad = List.of(faulty).contains(sensor);
      Verdict verdict =
          bad
              ? new Verdict(
                  sensor,
                  Status.FAULTY,
                  0.99,
                  Optional.of(new Fault(FaultKind.SPIKE, 5, DIAGNOSED)),
                  "It spikes.")
              : new Verdict(sensor, Status.OK, 0.01, Optional.empty(), "It agrees.");
      sensors.put(
          sensor,
          new SensorStatus(
              verdict,
              Optional.empty(),
              false,
              bad ? OptionalDouble.of(1.5) : OptionalDouble.empty(),
              OptionalDouble.empty()));
      raise(new AlarmState.Id(AlarmState.Subject.SENSOR, sensor), bad, verdict.reason());
    }
    enter(MonitorState.MONITORING);
  }

  public void loseLink() {
    sensors.replaceAll(
        (sensor, old) ->
            of(Verdict.unknown(sensor, "The link is lost."), Optional.of(old.verdict()), false));
    enter(MonitorState.LINK_LOST);
  }

  public void takeOutOfService(String sensor) {
    sensors.put(sensor, of(Verdict.unknown(sensor, "Out of service."), Optional.empty(), true));
    enter(MonitorState.MONITORING);
  }

  public void drop(String... names) {
    sensors.keySet().removeAll(List.of(names));
  }

  public void enter(MonitorState state) {
    raise(
        new AlarmState.Id(AlarmState.Subject.LINK, ""),
        state == MonitorState.LINK_LOST,
        "No data.");
    raise(
        new AlarmState.Id(AlarmState.Subject.MODEL, ""),
        state == MonitorState.MODEL_NO_LONGER_FITS,
        "No fit.");
    status =
        new MonitorStatus(
            name,
            state,
            "Now " + state.label() + ".",
            Optional.of(DIAGNOSED),
            List.copyOf(sensors.values()));
    report();
  }

  private void raise(AlarmState.Id id, boolean active, String message) {
    AlarmState old = alarms.get(id);
    if (old == null || old.active() != active) {
      boolean acknowledged = !active && (old == null || old.acknowledged());
      alarms.put(
          id,
          new AlarmState(
              id, active, acknowledged, false, Optional.empty(), Instant.now(), message, "", ""));
    }
  }

  @SuppressWarnings("unchecked")
  private boolean act(String action, Object[] arguments) {
    AlarmState old = alarms.get((AlarmState.Id) arguments[0]);
    boolean acknowledge = action.equals("acknowledge");
    boolean shelve = action.equals("shelve");
    String user = (String) arguments[shelve ? 2 : 1];
    String comment = acknowledge ? (String) arguments[2] : "";
    alarms.put(
        old.id(),
        new AlarmState(
            old.id(),
            old.active(),
            acknowledge || old.acknowledged(),
            shelve,
            shelve ? (Optional<Instant>) arguments[1] : Optional.empty(),
            Instant.now(),
            old.message(),
            user,
            comment));
    return journal.add(String.join(" ", action, old.id().sensor(), user, comment).strip());
  }

  private static SensorStatus of(Verdict verdict, Optional<Verdict> last, boolean out) {
    return new SensorStatus(verdict, last, out, OptionalDouble.empty(), OptionalDouble.empty());
  }
}
