package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.methods.MethodInvocationHandler;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;

/** The nodes of one monitor. Every method is called with the space's lock held. */
final class MonitorNodes {
  private final Space space;
  private final Types types;
  private final String name;
  private final UaObjectNode object;
  private final Set<NodeId> notifiers;
  private final Map<String, ReadOnlyVariable> variables;
  private final Function<Condition, MethodInvocationHandler> methods;
  private final Map<String, SensorNodes> sensors = new HashMap<>();
  private final Map<AlarmState.Id, Condition> conditions = new LinkedHashMap<>();
  private Map<String, Assurance> assurances = Map.of();

  private Instant diagnosed = SensorNodes.UNDATED;
  private long beats;
  private long quality = StatusCodes.Good;
  private boolean judged;

  MonitorNodes(
      Space space,
      Types types,
      NodeId root,
      String name,
      Function<Condition, MethodInvocationHandler> methods) {
    this.space = space;
    this.types = types;
    this.name = name;
    this.methods = methods;
    object = space.object(space.freeId(name), space.name(name), space.id(types.monitor.number()));
    object.setEventNotifier(ubyte(1));
    space.link(root, NodeIds.Organizes, object.getNodeId());
    space.link(root, NodeIds.HasNotifier, object.getNodeId());
    notifiers = Set.of(NodeIds.Server, root, object.getNodeId());
    variables = types.instantiate(types.monitor, object.getNodeId(), name);
    addCondition(new AlarmState.Id(AlarmState.Subject.LINK, ""), object, name, "LinkAlarm");
    addCondition(new AlarmState.Id(AlarmState.Subject.MODEL, ""), object, name, "ModelAlarm");
  }

  /** Shows a status; a monitor that has stopped has no control any more, and its figures stay. */
  void show(MonitorStatus status, Optional<MonitorControl> control, Instant now) {
    if (control.isPresent()) {
      assurances = control.get().assurances();
      change("GainTolerance", control.get().gainTolerance(), StatusCodes.Good, now);
    }
    diagnosed = status.lastDiagnosis().orElse(diagnosed);
    Set<String> absent = new HashSet<>(sensors.keySet());
    boolean known = false;
    for (SensorStatus sensor : status.sensors()) {
      absent.remove(sensor.verdict().sensor());
      sensors
          .computeIfAbsent(sensor.verdict().sensor(), this::addSensor)
          .show(sensor, assurances.get(sensor.verdict().sensor()), diagnosed);
      known |= sensor.verdict().status() != Status.UNKNOWN;
    }
    // A monitor that starts again names no sensors at first, and its subscribers should stay.
    if (status.sensors().isEmpty()) {
      sensors.values().forEach(sensor -> sensor.lose(status.reason(), diagnosed));
    } else {
      absent.forEach(sensor -> removeSensor(sensor, now));
    }
    quality =
        status.state() == MonitorState.STOPPED
            ? StatusCodes.Uncertain_NoCommunicationLastUsableValue
            : StatusCodes.Good;
    change("State", status.state().label(), StatusCodes.Good, now);
    change("Reason", status.reason(), StatusCodes.Good, now);
    if (known) {
      judged = true;
      set("FaultCount", uint(status.faultCount()), StatusCodes.Good, diagnosed);
      set("ScreenedCount", uint(Worth.screened(status, assurances)), StatusCodes.Good, diagnosed);
    } else {
      loseCount();
    }
    status
        .lastDiagnosis()
        .ifPresent(end -> set("LastDiagnosis", new DateTime(end), StatusCodes.Good, end));
    beats = (beats + 1) % (1L << 32);
    set("Heartbeat", uint(beats), quality, now);
  }

  /** Marks everything as stale, for a monitor that has fallen silent. */
  void lose(String reason, Instant now) {
    quality = StatusCodes.Uncertain_NoCommunicationLastUsableValue;
    sensors.values().forEach(sensor -> sensor.lose(reason, diagnosed));
    change("State", value("State"), quality, now);
    change("Heartbeat", value("Heartbeat"), quality, now);
    change("Reason", reason, StatusCodes.Good, now);
    loseCount();
  }

  private void loseCount() {
    if (judged) {
      for (String count : List.of("FaultCount", "ScreenedCount")) {
        change(
            count,
            value(count),
            StatusCodes.Uncertain_NoCommunicationLastUsableValue,
            SensorNodes.after(diagnosed, diagnosed));
      }
    }
  }

  /** Mirrors the monitor's alarms. */
  void mirror(List<AlarmState> alarms, Instant now) {
    for (AlarmState alarm : alarms) {
      Condition condition = conditions.get(alarm.id());
      if (condition != null) {
        condition.mirror(alarm, now);
      }
    }
    conditions.forEach(
        (id, condition) -> {
          SensorNodes sensor =
              id.subject() == AlarmState.Subject.SENSOR ? sensors.get(id.sensor()) : null;
          condition.publish(sensor == null ? quality : sensor.quality(), now);
        });
  }

  Collection<Condition> conditions() {
    return conditions.values();
  }

  void remove(Instant now) {
    conditions.values().forEach(condition -> condition.retire(now));
    space.remove(object);
  }

  private SensorNodes addSensor(String sensor) {
    SensorNodes nodes = new SensorNodes(space, types, object.getNodeId(), name, sensor);
    addCondition(
        new AlarmState.Id(AlarmState.Subject.SENSOR, sensor),
        nodes.object(),
        nodes.path(),
        "Alarm");
    return nodes;
  }

  private void removeSensor(String sensor, Instant now) {
    Objects.requireNonNull(conditions.remove(new AlarmState.Id(AlarmState.Subject.SENSOR, sensor)))
        .retire(now);
    space.remove(Objects.requireNonNull(sensors.remove(sensor)).object());
  }

  private void addCondition(AlarmState.Id id, UaObjectNode source, String path, String label) {
    Condition condition = new Condition(space, id, source.getNodeId(), path, label, notifiers);
    condition.handleWith(methods.apply(condition));
    conditions.put(id, condition);
  }

  private @Nullable Object value(String variable) {
    return node(variable).content();
  }

  /** Sets a variable whose source time is that of its last change. */
  private void change(String variable, @Nullable Object value, long status, Instant now) {
    if (!Objects.equals(value, value(variable)) || node(variable).status().value() != status) {
      set(variable, value, status, now);
    }
  }

  private void set(String variable, @Nullable Object value, long status, Instant time) {
    space.set(node(variable), value, status, time);
  }

  private ReadOnlyVariable node(String variable) {
    return Objects.requireNonNull(variables.get(variable));
  }
}
