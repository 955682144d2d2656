package org.sensorsieve.opcua.client;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.opcua.client.Targets.Role;
import org.sensorsieve.opcua.client.Targets.Target;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Service;
import org.sensorsieve.opcua.session.Statuses;
import org.sensorsieve.opcua.session.Waiter;
import org.sensorsieve.opcua.session.Worker;

/**
 * Writes one monitor's verdicts to one server. A flag is cleared only on evidence. The heartbeat
 * counts only while some sensor is judged and every raised flag has reached the server.
 */
final class Writer implements Worker.Job {
  /** The topic of the warning that there is no connection. */
  static final String LINK = "link";

  private static final long BEAT = 1000;
  private static final long SEARCH_AGAIN = 5000;

  /** A controller may be reset without its server dropping the session. */
  private static final long WRITE_AGAIN = 10_000;

  /** A monitor reports every second; after this silence its verdicts are stale. */
  private static final long STALE = 15_000;

  private record Report(MonitorStatus status, long received) {}

  private final Host host;
  private final ClientWarnings warnings;
  private final Map<Target, Long> written = new HashMap<>();
  private volatile Report latest;
  private List<WriteValue> farewell = List.of();
  private final Map<Target, StatusCode> refused = new LinkedHashMap<>();
  private long beats;

  Writer(Host host, MonitorStatus first, ClientWarnings warnings) {
    this.host = host;
    this.warnings = warnings;
    latest = new Report(first, Waiter.now());
  }

  void update(MonitorStatus status) {
    latest = new Report(status, Waiter.now());
  }

  @Override
  public void run(Connection connection) throws UaException {
    farewell = List.of();
    try {
      keepWriting(connection);
    } catch (CancellationException stopped) {
      connection.farewell(farewell);
      throw stopped;
    }
  }

  private void keepWriting(Connection connection) throws UaException {
    written.clear();
    refused.clear();
    List<String> sensors = List.of();
    Targets targets = null;
    long searched = 0;
    long refreshed = Waiter.now();
    long beaten = refreshed - BEAT;
    while (true) {
      Report report = latest;
      long now = Waiter.now();
      List<String> names =
          report.status().sensors().stream().map(s -> s.verdict().sensor()).toList();
      // A download to a controller may have given a tag another node id or type.
      boolean lacking = targets != null && !(targets.unusable().isEmpty() && refused.isEmpty());
      if (targets == null
          || (!names.equals(sensors) && !names.isEmpty())
          || (lacking && now - searched > SEARCH_AGAIN)) {
        sensors = names.isEmpty() ? sensors : names;
        targets = new Targets(host, connection, sensors);
        farewell = invalidations(targets);
        searched = Waiter.now();
        refused.keySet().retainAll(new HashSet<>(targets.usable()));
        warnings.about("targets", targets.unusable(), "cannot write to %s");
      }
      if (now - refreshed > WRITE_AGAIN) {
        written.clear();
        refreshed = now;
      }
      boolean fresh = now - report.received() < STALE;
      Map<Target, Long> values = values(targets, report.status(), fresh);
      write(connection, values);
      if (fresh && now - beaten >= BEAT && isSound(targets, report.status(), values)) {
        beaten = now;
        beats++;
        for (Target target : targets.usable()) {
          if (target.role() == Role.HEARTBEAT) {
            write(connection, Map.of(target, beats));
          }
        }
      }
      report(connection);
      connection.waiter().pause(BEAT / 2);
      connection.check();
    }
  }

  private void report(Connection connection) {
    warnings.withdraw(LINK);
    warnings.about(
        "refused",
        refused.entrySet().stream()
            .map(entry -> entry.getKey().address() + " (" + Statuses.name(entry.getValue()) + ")")
            .toList(),
        "the server refuses to write %s; check the access rights");
    // Where the server is also read, the reader says this.
    if (!host.reading().any()) {
      warnings.security(connection);
    }
    warnings.renew();
  }

  private static List<WriteValue> invalidations(Targets targets) {
    return targets.usable().stream()
        .filter(target -> target.role() == Role.VALID)
        .map(target -> valueOnly(target, 0))
        .toList();
  }

  private static Map<Target, Long> values(Targets targets, MonitorStatus status, boolean fresh) {
    Map<String, SensorStatus> sensors = new HashMap<>();
    status.sensors().forEach(sensor -> sensors.put(sensor.verdict().sensor(), sensor));
    Map<Target, Long> values = new LinkedHashMap<>();
    for (Target target : targets.usable()) {
      SensorStatus sensor = sensors.get(target.sensor());
      boolean known = fresh && sensor != null && sensor.verdict().status() != Status.UNKNOWN;
      if (target.role() == Role.VALID) {
        values.put(target, known ? 1L : 0L);
      } else if (target.role() == Role.FLAG && sensor != null) {
        if (sensor.lastKnown().orElse(sensor.verdict()).status() == Status.FAULTY) {
          values.put(target, 1L);
        } else if (known) {
          values.put(target, 0L);
        }
      }
    }
    return values;
  }

  private boolean isSound(Targets targets, MonitorStatus status, Map<Target, Long> values) {
    Set<String> shown = new HashSet<>();
    values.forEach(
        (target, value) -> {
          if (target.role() == Role.FLAG && value.equals(written.get(target))) {
            shown.add(target.sensor());
          }
        });
    return status.state() == MonitorState.MONITORING
        && status.sensors().stream().anyMatch(sensor -> sensor.verdict().status() != Status.UNKNOWN)
        && status.sensors().stream()
            .map(SensorStatus::verdict)
            .filter(verdict -> verdict.status() == Status.FAULTY)
            .map(Verdict::sensor)
            .allMatch(sensor -> shown.contains(sensor) || !targets.hasFlag(sensor));
  }

  /** Writes the values that the server does not have yet. */
  private void write(Connection connection, Map<Target, Long> values) throws UaException {
    List<Map.Entry<Target, Long>> due =
        values.entrySet().stream()
            .filter(entry -> !entry.getValue().equals(written.get(entry.getKey())))
            .toList();
    List<StatusCode> results =
        connection.batched(
            Service.WRITE,
            due.stream().map(entry -> valueOnly(entry.getKey(), entry.getValue())).toList(),
            batch -> connection.await(connection.client().writeAsync(batch)).getResults(),
            status -> status);
    for (int i = 0; i < due.size(); i++) {
      Target target = due.get(i).getKey();
      if (results.get(i).isGood()) {
        written.put(target, due.get(i).getValue());
        refused.remove(target);
      } else {
        written.remove(target);
        refused.put(target, results.get(i));
      }
    }
  }

  /** Many servers refuse a write that bears a status or a timestamp. */
  private static WriteValue valueOnly(Target target, long value) {
    return new WriteValue(
        target.node(),
        AttributeId.Value.uid(),
        null,
        DataValue.valueOnly(target.type().variant(value)));
  }

  @Override
  public void failed(String reason) {
    warnings.say(LINK, "flags could not be written: " + reason);
  }
}
