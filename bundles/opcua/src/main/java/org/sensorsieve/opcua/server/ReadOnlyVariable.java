package org.sensorsieve.opcua.server;

import java.util.Objects;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/**
 * A read-only variable of our namespace, in a fraction of the room of Milo's node and its
 * references.
 */
final class ReadOnlyVariable {
  /** What the variables of one name have in common. */
  record Declaration(
      QualifiedName name, NodeId dataType, int rank, NodeId type, LocalizedText description) {
    /** How its parent refers to it. */
    NodeId reference() {
      return type.equals(NodeIds.PropertyType) ? NodeIds.HasProperty : NodeIds.HasComponent;
    }
  }

  /** A {@link DataValue} in one object instead of four. The times are OPC UA's. */
  private record Stamped(@Nullable Object content, StatusCode status, long source, long server) {}

  private static final Stamped WAITING =
      new Stamped(null, new StatusCode(StatusCodes.Bad_WaitingForInitialData), 0, 0);
  private static final UByte READ = AccessLevel.toValue(AccessLevel.CurrentRead);

  final NodeId id;
  final NodeId parent;
  final Declaration declaration;
  private volatile Stamped value = WAITING;

  ReadOnlyVariable(NodeId id, NodeId parent, Declaration declaration) {
    this.id = id;
    this.parent = parent;
    this.declaration = declaration;
  }

  DataValue value() {
    Stamped now = value;
    return new DataValue(
        new Variant(now.content()),
        now.status(),
        new DateTime(now.source()),
        new DateTime(now.server()));
  }

  /** The value without its status and times. */
  @Nullable Object content() {
    return value.content();
  }

  StatusCode status() {
    return value.status();
  }

  /** Takes a value, and says whether it, its status or its time is new. */
  boolean set(@Nullable Object content, StatusCode status, DateTime time) {
    Stamped old = value;
    if (Objects.deepEquals(content, old.content())
        && status.equals(old.status())
        && time.getUtcTime() == old.source()) {
      return false;
    }
    value = new Stamped(content, status, time.getUtcTime(), DateTime.now().getUtcTime());
    return true;
  }

  /** A node with the present value, which nobody keeps. */
  UaVariableNode node(UaNodeContext context) {
    return new UaVariableNode(
        context,
        id,
        declaration.name(),
        new LocalizedText(declaration.name().name()),
        declaration.description(),
        UInteger.MIN,
        UInteger.MIN,
        value(),
        declaration.dataType(),
        declaration.rank(),
        null,
        READ,
        READ,
        0.0,
        false);
  }
}
