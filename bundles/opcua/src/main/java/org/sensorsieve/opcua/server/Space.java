package org.sensorsieve.opcua.server;

import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.ManagedAddressSpaceFragmentWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.methods.MethodInvocationHandler;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.jspecify.annotations.Nullable;

/**
 * Our namespace: makes nodes, pushes their values to subscribers and delivers events. Its own
 * monitor guards every node in it.
 */
final class Space extends ManagedAddressSpaceFragmentWithLifecycle {
  static final String URI = "urn:sensorsieve";

  private final Map<NodeId, Set<DataItem>> dataItems = new HashMap<>();
  private final Sampler sampler = new Sampler();
  private final Set<EventItem> eventItems = new HashSet<>();
  private final Map<NodeId, MethodInvocationHandler> handlers = new ConcurrentHashMap<>();

  private final Nodes nodes;
  private final UShort index;
  private final AddressSpaceFilter filter;

  Space(OpcUaServer server) {
    this(server, new Nodes(server), server.getNamespaceTable().add(URI));
  }

  private Space(OpcUaServer server, Nodes nodes, UShort index) {
    super(server, nodes);
    this.nodes = nodes;
    this.index = index;
    filter = SimpleAddressSpaceFilter.create(id -> id.getNamespaceIndex().equals(index));
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return filter;
  }

  OpcUaServer server() {
    return getServer();
  }

  NodeId id(long number) {
    return new NodeId(index, UInteger.valueOf(number));
  }

  /** The id with this text. A sensor may be called "State": an id that is taken gains a tilde. */
  NodeId freeId(String text) {
    NodeId id = new NodeId(index, text);
    return getNodeManager().containsNode(id) ? freeId(text + "~") : id;
  }

  QualifiedName name(String name) {
    return new QualifiedName(index, name);
  }

  /** Adds an object that can stand for an event. */
  BaseEventTypeNode object(NodeId id, QualifiedName name, NodeId type) {
    BaseEventTypeNode node =
        new BaseEventTypeNode(
            getNodeContext(),
            id,
            name,
            new LocalizedText(name.name()),
            LocalizedText.NULL_VALUE,
            UInteger.MIN,
            UInteger.MIN,
            null,
            null,
            null);
    getNodeManager().addNode(node);
    pointTo(id, NodeIds.HasTypeDefinition, type);
    return node;
  }

  /** Adds a read-only variable below a node, as a property or as a component by its type. */
  ReadOnlyVariable variable(NodeId parent, NodeId id, ReadOnlyVariable.Declaration declaration) {
    return nodes.add(parent, id, declaration);
  }

  /** Adds a reference that can be browsed from both ends. */
  void link(NodeId source, NodeId type, NodeId target) {
    getNodeManager()
        .addReferences(
            new Reference(source, type, target.expanded(), true), server().getNamespaceTable());
  }

  /** Adds a reference to a node that many others share, without the inverse. */
  void pointTo(NodeId source, NodeId type, NodeId target) {
    getNodeManager().addReference(new Reference(source, type, target.expanded(), true));
  }

  /** Sets a value, and pushes it to subscribers if it, its status or its time is new. */
  void set(ReadOnlyVariable variable, @Nullable Object value, long status, Instant time) {
    StatusCode code = status == StatusCodes.Good ? StatusCode.GOOD : new StatusCode(status);
    if (variable.set(code.isBad() ? null : value, code, new DateTime(time))) {
      push(variable.id, variable.value());
    }
  }

  private void push(NodeId node, DataValue value) {
    dataItems.getOrDefault(node, Set.of()).stream()
        .filter(DataItem::isSamplingEnabled)
        .forEach(item -> sampler.offer(item, value, System.nanoTime()));
  }

  /** Sends the values that have waited for their item's interval, and says whether others wait. */
  synchronized boolean sample() {
    return sampler.sendDue(System.nanoTime());
  }

  /** Removes a node and those below it. Their subscribers resume if the nodes come back. */
  void remove(UaNode node) {
    nodes
        .removeVariables(node.getNodeId())
        .forEach(id -> push(id, new DataValue(StatusCodes.Bad_NodeIdUnknown)));
    for (Reference reference : getNodeManager().getReferences(node.getNodeId())) {
      if (reference.isForward() && reference.getReferenceTypeId().equals(NodeIds.HasComponent)) {
        getNodeManager()
            .getNode(reference.getTargetNodeId(), server().getNamespaceTable())
            .ifPresent(this::remove);
      }
    }
    node.delete();
    handlers.remove(node.getNodeId());
    push(node.getNodeId(), new DataValue(StatusCodes.Bad_NodeIdUnknown));
  }

  /** Handles all method calls on an object. */
  void handle(NodeId object, MethodInvocationHandler handler) {
    handlers.put(object, handler);
  }

  @Override
  protected MethodInvocationHandler getInvocationHandler(NodeId object, NodeId method)
      throws UaException {
    MethodInvocationHandler handler = handlers.get(object);
    return handler != null ? handler : super.getInvocationHandler(object, method);
  }

  /** Sends an event to those who listen to the server or to one of the given notifiers. */
  void fire(BaseEventTypeNode event, Set<NodeId> notifiers) {
    server().getEventNotifier().fire(event);
    for (EventItem item : eventItems) {
      if (item.isSamplingEnabled() && notifiers.contains(item.getReadValueId().getNodeId())) {
        item.onEvent(event);
      }
    }
  }

  @Override
  public synchronized void onEventItemsCreated(List<EventItem> items) {
    eventItems.addAll(items);
  }

  @Override
  public synchronized void onEventItemsDeleted(List<EventItem> items) {
    items.forEach(eventItems::remove);
  }

  @Override
  public synchronized void onDataItemsCreated(List<DataItem> items) {
    for (DataItem item : items) {
      if (AttributeId.Value.isEqual(item.getReadValueId().getAttributeId())) {
        dataItems
            .computeIfAbsent(item.getReadValueId().getNodeId(), id -> new HashSet<>())
            .add(item);
      }
      sendPresentValue(item);
    }
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {}

  @Override
  public synchronized void onDataItemsDeleted(List<DataItem> items) {
    for (DataItem item : items) {
      sampler.forget(item);
      dataItems.computeIfPresent(
          item.getReadValueId().getNodeId(),
          (id, others) -> others.remove(item) && others.isEmpty() ? null : others);
    }
  }

  @Override
  public synchronized void onMonitoringModeChanged(List<MonitoredItem> items) {
    for (MonitoredItem item : items) {
      if (item instanceof DataItem data) {
        sendPresentValue(data);
      }
    }
  }

  private void sendPresentValue(DataItem item) {
    sampler.forget(item);
    if (item.isSamplingEnabled()) {
      ReadContext context = new ReadContext(server(), item.getSession());
      DataValue value =
          read(context, 0.0, TimestampsToReturn.Both, List.of(item.getReadValueId())).get(0);
      sampler.offer(item, value, System.nanoTime());
    }
  }
}
