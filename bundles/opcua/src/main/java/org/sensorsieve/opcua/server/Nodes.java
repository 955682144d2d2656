package org.sensorsieve.opcua.server;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.NodeManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.UaNodeManager;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/**
 * Holds our namespace for Milo. A sensor has about fifty variables, which as Milo's own nodes would
 * take most of a large monitor's heap. So each is a {@link ReadOnlyVariable}, and its node and
 * references are made when Milo asks.
 */
final class Nodes extends UaNodeManager {
  private final Map<NodeId, ReadOnlyVariable> variables = new ConcurrentHashMap<>();
  private final Map<NodeId, List<ReadOnlyVariable>> children = new HashMap<>();
  private final Map<ReadOnlyVariable.Declaration, ReadOnlyVariable.Declaration> declarations =
      new HashMap<>();
  private final UaNodeContext context;

  Nodes(OpcUaServer server) {
    context =
        new UaNodeContext() {
          @Override
          public OpcUaServer getServer() {
            return server;
          }

          @Override
          public NodeManager<UaNode> getNodeManager() {
            return Nodes.this;
          }
        };
  }

  synchronized ReadOnlyVariable add(
      NodeId parent, NodeId id, ReadOnlyVariable.Declaration declaration) {
    ReadOnlyVariable variable =
        new ReadOnlyVariable(id, parent, declarations.computeIfAbsent(declaration, first -> first));
    variables.put(id, variable);
    children.computeIfAbsent(parent, unused -> new ArrayList<>(1)).add(variable);
    return variable;
  }

  /** Removes the variables below a node and below those, and returns their ids. */
  synchronized List<NodeId> removeVariables(NodeId parent) {
    List<NodeId> removed = new ArrayList<>();
    for (ReadOnlyVariable variable : children.getOrDefault(parent, List.of())) {
      variables.remove(variable.id);
      removed.add(variable.id);
      removed.addAll(removeVariables(variable.id));
    }
    children.remove(parent);
    return removed;
  }

  @Override
  public boolean containsNode(NodeId id) {
    return variables.containsKey(id) || super.containsNode(id);
  }

  @Override
  public Optional<UaNode> getNode(NodeId id) {
    ReadOnlyVariable variable = variables.get(id);
    return variable == null ? super.getNode(id) : Optional.of(variable.node(context));
  }

  /**
   * A variable's type does not refer back to it: a type with 30,000 references is slow to browse.
   */
  @Override
  public synchronized List<Reference> getReferences(NodeId id) {
    List<Reference> references = new ArrayList<>();
    ReadOnlyVariable own = variables.get(id);
    if (own != null) {
      references.add(
          new Reference(id, NodeIds.HasTypeDefinition, own.declaration.type().expanded(), true));
      references.add(new Reference(id, own.declaration.reference(), own.parent.expanded(), false));
    }
    for (ReadOnlyVariable child : children.getOrDefault(id, List.of())) {
      references.add(new Reference(id, child.declaration.reference(), child.id.expanded(), true));
    }
    references.addAll(super.getReferences(id));
    return references;
  }

  @Override
  public synchronized List<Reference> getReferences(NodeId id, Predicate<Reference> filter) {
    return getReferences(id).stream().filter(filter).toList();
  }
}
