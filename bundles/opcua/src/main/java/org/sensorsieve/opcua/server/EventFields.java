package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/** The standard variables of an event or a condition, by their browse paths. */
final class EventFields {
  private final Space space;
  private final String path;
  private final Map<String, NodeId> objects = new HashMap<>();
  private final Map<String, ReadOnlyVariable> variables = new HashMap<>();
  private final BaseEventTypeNode event;

  /** Adds an object of an event type, with the fields that every event has. */
  EventFields(
      Space space, String path, QualifiedName name, NodeId type, NodeId source, String sourceName) {
    this.space = space;
    this.path = path;
    event = space.object(space.freeId(path), name, type);
    objects.put("", event.getNodeId());
    property("EventId", NodeIds.ByteString, ByteString.NULL_VALUE);
    property("EventType", NodeIds.NodeId, type);
    property("SourceNode", NodeIds.NodeId, source);
    property("SourceName", NodeIds.String, sourceName);
    property("Time", NodeIds.UtcTime, DateTime.now());
    property("ReceiveTime", NodeIds.UtcTime, DateTime.now());
    property("Message", NodeIds.LocalizedText, LocalizedText.NULL_VALUE);
    property("Severity", NodeIds.UInt16, ushort(1));
  }

  BaseEventTypeNode event() {
    return event;
  }

  void property(String field, NodeId dataType, Object value) {
    variable(field, dataType, NodeIds.PropertyType, value);
  }

  void variable(String field, NodeId dataType, NodeId type, Object value) {
    int slash = field.lastIndexOf('/');
    String above = field.substring(0, Math.max(0, slash));
    ReadOnlyVariable variable =
        space.variable(
            objects.containsKey(above) ? objects.get(above) : find(above).id,
            space.freeId(path + "/" + field),
            new ReadOnlyVariable.Declaration(
                new QualifiedName(0, field.substring(slash + 1)),
                dataType,
                ValueRanks.Scalar,
                type,
                LocalizedText.NULL_VALUE));
    variables.put(field.intern(), variable);
    space.set(variable, value, StatusCodes.Good, Instant.now());
  }

  NodeId object(String field, NodeId type) {
    UaNode node = space.object(space.freeId(path + "/" + field), new QualifiedName(0, field), type);
    space.link(event.getNodeId(), NodeIds.HasComponent, node.getNodeId());
    objects.put(field, node.getNodeId());
    return node.getNodeId();
  }

  /** Sets a field, and says whether that changed it. */
  boolean set(String field, Object value, Instant time) {
    ReadOnlyVariable variable = find(field);
    if (value.equals(variable.content())) {
      return false;
    }
    space.set(variable, value, StatusCodes.Good, time);
    return true;
  }

  /** Makes the fields a new event, and returns its id. */
  ByteString stamp(Instant time, Instant now) {
    ByteString id = NonceUtil.generateNonce(16);
    set("EventId", id, now);
    set("Time", new DateTime(time), now);
    set("ReceiveTime", new DateTime(now), now);
    return id;
  }

  private ReadOnlyVariable find(String field) {
    return Objects.requireNonNull(variables.get(field), field);
  }
}
