package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/** The standard variables of an event or a condition, by their browse paths. */
final class Fields {
  private final Space space;
  private final String path;
  private final Map<String, UaNode> nodes = new HashMap<>();
  private final BaseEventTypeNode event;

  /** Adds an object of an event type, with the fields that every event has. */
  Fields(
      Space space, String path, QualifiedName name, NodeId type, NodeId source, String sourceName) {
    this.space = space;
    this.path = path;
    event = space.object(space.freeId(path), name, type);
    nodes.put("", event);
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
    UaVariableNode node =
        space.variable(
            node(field.substring(0, Math.max(0, slash))).getNodeId(),
            space.freeId(path + "/" + field),
            new QualifiedName(0, field.substring(slash + 1).intern()),
            dataType,
            type);
    nodes.put(field, node);
    space.set(node, value, StatusCodes.Good, Instant.now());
  }

  NodeId object(String field, NodeId type) {
    UaNode node = space.object(space.freeId(path + "/" + field), new QualifiedName(0, field), type);
    space.link(event.getNodeId(), NodeIds.HasComponent, node.getNodeId());
    nodes.put(field, node);
    return node.getNodeId();
  }

  /** Sets a field, and says whether that changed it. */
  boolean set(String field, Object value, Instant time) {
    UaVariableNode node = (UaVariableNode) node(field);
    if (value.equals(node.getValue().value().value())) {
      return false;
    }
    space.set(node, value, StatusCodes.Good, time);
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

  private UaNode node(String field) {
    return Objects.requireNonNull(nodes.get(field), field);
  }
}
