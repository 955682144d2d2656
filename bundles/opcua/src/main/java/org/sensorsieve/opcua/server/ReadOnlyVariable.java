package org.sensorsieve.opcua.server;

import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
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

  private static final DataValue WAITING = new DataValue(StatusCodes.Bad_WaitingForInitialData);
  private static final UByte READ = AccessLevel.toValue(AccessLevel.CurrentRead);

  final NodeId id;
  final NodeId parent;
  final Declaration declaration;
  private volatile DataValue value = WAITING;

  ReadOnlyVariable(NodeId id, NodeId parent, Declaration declaration) {
    this.id = id;
    this.parent = parent;
    this.declaration = declaration;
  }

  DataValue value() {
    return value;
  }

  /** The value without its status and times. */
  @Nullable Object content() {
    return value.value().value();
  }

  void set(DataValue next) {
    value = next;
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
        value,
        declaration.dataType(),
        declaration.rank(),
        null,
        READ,
        READ,
        0.0,
        false);
  }
}
