package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.methods.MethodInvocationHandler;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.control.AlarmState;

/**
 * An {@code InstrumentDiagnosticAlarmType} condition that mirrors one of a monitor's alarms. Milo
 * has no alarm engine; this class, {@link AlarmMethods} and {@link Refresh} stand in for one.
 */
final class Condition {
  private static final int MOST_EVENT_IDS = 64;
  private static final String SHELVING = "ShelvingState/CurrentState";

  private final Space space;
  private final EventFields fields;
  private final NodeId shelving;
  private final Set<NodeId> notifiers;
  private final Deque<ByteString> eventIds = new ArrayDeque<>();
  private AlarmState alarm;
  private @Nullable AlarmState published;
  private long quality;
  private int severity = 1;

  Condition(
      Space space,
      AlarmState.Id id,
      NodeId source,
      String path,
      String name,
      Set<NodeId> notifiers) {
    this.space = space;
    this.notifiers = notifiers;
    alarm = quiet(id, Instant.now());
    fields =
        new EventFields(
            space,
            path + "/" + name,
            space.name(name),
            NodeIds.InstrumentDiagnosticAlarmType,
            source,
            path);
    NodeId self = fields.event().getNodeId();
    space.link(source, NodeIds.HasComponent, self);
    space.link(source, NodeIds.HasCondition, self);
    boolean process = id.subject() == AlarmState.Subject.MODEL;
    fields.property(
        "ConditionClassId",
        NodeIds.NodeId,
        process ? NodeIds.ProcessConditionClassType : NodeIds.MaintenanceConditionClassType);
    fields.property(
        "ConditionClassName",
        NodeIds.LocalizedText,
        LocalizedText.english(process ? "Process" : "Maintenance"));
    fields.property("ConditionName", NodeIds.String, name);
    fields.property("BranchId", NodeIds.NodeId, NodeId.NULL_VALUE);
    fields.property("Retain", NodeIds.Boolean, false);
    fields.property("ClientUserId", NodeIds.String, "");
    fields.property("InputNode", NodeIds.NodeId, NodeId.NULL_VALUE);
    fields.property("NormalState", NodeIds.NodeId, NodeId.NULL_VALUE);
    fields.property("SuppressedOrShelved", NodeIds.Boolean, false);
    addTwoState("EnabledState", "Enabled", true);
    addTwoState("ActiveState", "Inactive", false);
    addTwoState("AckedState", "Acknowledged", true);
    addTimed("Quality", NodeIds.StatusCode, StatusCode.GOOD);
    addTimed("LastSeverity", NodeIds.UInt16, ushort(1));
    addTimed("Comment", NodeIds.LocalizedText, LocalizedText.english(""));
    shelving = fields.object("ShelvingState", NodeIds.ShelvedStateMachineType);
    fields.variable(
        SHELVING,
        NodeIds.LocalizedText,
        NodeIds.FiniteStateVariableType,
        LocalizedText.english("Unshelved"));
    fields.property(SHELVING + "/Id", NodeIds.NodeId, NodeIds.ShelvedStateMachineType_Unshelved);
    fields.property("ShelvingState/UnshelveTime", NodeIds.Duration, 0.0);
    AlarmMethods.OF_CONDITION.forEach(method -> space.pointTo(self, NodeIds.HasComponent, method));
    AlarmMethods.OF_SHELVING.forEach(
        method -> space.pointTo(shelving, NodeIds.HasComponent, method));
  }

  private static AlarmState quiet(AlarmState.Id id, Instant time) {
    return new AlarmState(id, false, true, false, Optional.empty(), time, "", "", "");
  }

  private void addTwoState(String field, String text, boolean id) {
    fields.variable(
        field, NodeIds.LocalizedText, NodeIds.TwoStateVariableType, LocalizedText.english(text));
    fields.property(field + "/Id", NodeIds.Boolean, id);
  }

  private void addTimed(String field, NodeId dataType, Object value) {
    fields.variable(field, dataType, NodeIds.ConditionVariableType, value);
    fields.property(field + "/SourceTimestamp", NodeIds.UtcTime, DateTime.now());
  }

  void handleWith(MethodInvocationHandler methods) {
    space.handle(fields.event().getNodeId(), methods);
    space.handle(shelving, methods);
  }

  AlarmState alarm() {
    return alarm;
  }

  /** Whether the id is that of an event since the alarm last became active. */
  boolean knows(ByteString eventId) {
    return eventIds.contains(eventId);
  }

  /** Takes the alarm's present state; {@link #publish} shows it. */
  void mirror(AlarmState state, Instant now) {
    alarm = state;
    double left =
        state
            .shelvedUntil()
            .map(end -> (double) Math.max(0, Duration.between(now, end).toMillis()))
            .orElse(Double.MAX_VALUE);
    fields.set("ShelvingState/UnshelveTime", state.shelved() ? left : 0.0, now);
  }

  /** Tells clients to forget a condition that is about to be removed. */
  void retire(Instant now) {
    mirror(quiet(alarm.id(), now), now);
    publish(StatusCodes.Bad_OutOfService, now);
  }

  /** Shows what has changed, with an event if the condition is or was of interest. */
  void publish(long status, Instant now) {
    AlarmState before = published;
    if (alarm.equals(before) && status == quality) {
      return;
    }
    Instant time = alarm.equals(before) ? now : alarm.changed();
    published = alarm;
    quality = status;
    setFields(time);
    if (alarm.active() && before != null && !before.active()) {
      eventIds.clear();
    } else if (eventIds.size() == MOST_EVENT_IDS) {
      eventIds.removeFirst();
    }
    eventIds.addLast(fields.stamp(time, now));
    if (isRetained(alarm) || (before != null && isRetained(before))) {
      space.fire(fields.event(), notifiers);
    }
  }

  private void setFields(Instant time) {
    int next =
        !alarm.active() ? 100 : alarm.id().subject() == AlarmState.Subject.SENSOR ? 500 : 700;
    if (next != severity) {
      setTimed("LastSeverity", ushort(severity), time);
      severity = next;
      fields.set("Severity", ushort(severity), time);
    }
    fields.set("Message", LocalizedText.english(alarm.message()), time);
    fields.set("Retain", isRetained(alarm), time);
    fields.set("ClientUserId", alarm.user(), time);
    fields.set("SuppressedOrShelved", alarm.shelved(), time);
    setState("ActiveState", alarm.active() ? "Active" : "Inactive", alarm.active(), time);
    setState(
        "AckedState",
        alarm.acknowledged() ? "Acknowledged" : "Unacknowledged",
        alarm.acknowledged(),
        time);
    setTimed("Quality", new StatusCode(quality), time);
    setTimed("Comment", LocalizedText.english(alarm.comment()), time);
    if (!alarm.shelved()) {
      setState(SHELVING, "Unshelved", NodeIds.ShelvedStateMachineType_Unshelved, time);
    } else if (alarm.shelvedUntil().isPresent()) {
      setState(SHELVING, "TimedShelved", NodeIds.ShelvedStateMachineType_TimedShelved, time);
    } else {
      setState(SHELVING, "OneShotShelved", NodeIds.ShelvedStateMachineType_OneShotShelved, time);
    }
  }

  private void setState(String field, String text, Object id, Instant time) {
    fields.set(field, LocalizedText.english(text), time);
    fields.set(field + "/Id", id, time);
  }

  private void setTimed(String field, Object value, Instant time) {
    if (fields.set(field, value, time)) {
      fields.set(field + "/SourceTimestamp", new DateTime(time), time);
    }
  }

  /** Sends the last event again to one listener, if the condition is retained and in its scope. */
  void replay(EventItem listener) {
    if (isRetained(alarm) && notifiers.contains(listener.getReadValueId().getNodeId())) {
      listener.onEvent(fields.event());
    }
  }

  /** A shelved alarm is retained, so that an operator can find it to unshelve it. */
  private static boolean isRetained(AlarmState alarm) {
    return alarm.active() || !alarm.acknowledged() || alarm.shelved();
  }
}
