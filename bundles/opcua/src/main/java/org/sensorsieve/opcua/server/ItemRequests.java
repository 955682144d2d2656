package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * Adjusts requests for monitored items: bounds their queues, and eases event filters where Milo is
 * stricter than the specification. Milo sends no event at all if one selected field is inherited by
 * the type that names it, and it lets a where clause hold back the events that frame a refresh.
 */
final class ItemRequests extends DefaultMonitoredItemServiceSet {
  /** Milo allocates an item's whole queue at once. */
  private static final long LONGEST_DATA_QUEUE = 100;

  /** A refresh puts every retained condition into the queue at once. */
  private static final long SHORTEST_EVENT_QUEUE = 2000;

  private final OpcUaServer server;

  ItemRequests(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public CreateMonitoredItemsResponse onCreateMonitoredItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
    return super.onCreateMonitoredItems(
        context,
        new CreateMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            stream(request.getItemsToCreate())
                .map(
                    item ->
                        new MonitoredItemCreateRequest(
                            item.getItemToMonitor(),
                            item.getMonitoringMode(),
                            adjust(item.getRequestedParameters())))
                .toArray(MonitoredItemCreateRequest[]::new)));
  }

  @Override
  public ModifyMonitoredItemsResponse onModifyMonitoredItems(
      ServiceRequestContext context, ModifyMonitoredItemsRequest request) throws UaException {
    return super.onModifyMonitoredItems(
        context,
        new ModifyMonitoredItemsRequest(
            request.getRequestHeader(),
            request.getSubscriptionId(),
            request.getTimestampsToReturn(),
            stream(request.getItemsToModify())
                .map(
                    item ->
                        new MonitoredItemModifyRequest(
                            item.getMonitoredItemId(), adjust(item.getRequestedParameters())))
                .toArray(MonitoredItemModifyRequest[]::new)));
  }

  private MonitoringParameters adjust(MonitoringParameters asked) {
    ExtensionObject filter = asked.getFilter();
    long queue = Math.min(asked.getQueueSize().longValue(), LONGEST_DATA_QUEUE);
    if (filter != null
        && !filter.isNull()
        && NodeIds.EventFilter_Encoding_DefaultBinary.equals(filter.getEncodingOrTypeId())
        && filter.decode(server.getStaticEncodingContext()) instanceof EventFilter events) {
      filter =
          encode(
              new EventFilter(
                  stream(events.getSelectClauses())
                      .map(ItemRequests::ofAnyType)
                      .toArray(SimpleAttributeOperand[]::new),
                  orRefresh(events.getWhereClause())));
      queue = Math.max(asked.getQueueSize().longValue(), SHORTEST_EVENT_QUEUE);
    }
    return new MonitoringParameters(
        asked.getClientHandle(),
        asked.getSamplingInterval(),
        filter,
        uint(queue),
        asked.getDiscardOldest());
  }

  private static SimpleAttributeOperand ofAnyType(SimpleAttributeOperand field) {
    boolean isConditionId = stream(field.getBrowsePath()).findAny().isEmpty();
    return new SimpleAttributeOperand(
        isConditionId ? field.getTypeDefinitionId() : NodeIds.BaseEventType,
        isConditionId ? new QualifiedName[0] : field.getBrowsePath(),
        field.getAttributeId(),
        field.getIndexRange());
  }

  /** The root is element 0 and nothing refers to it, so it can move to the end. */
  private ContentFilter orRefresh(ContentFilter where) {
    List<ContentFilterElement> elements = new ArrayList<>(stream(where.getElements()).toList());
    int root = elements.size();
    if (root == 0) {
      return where;
    }
    elements.add(elements.get(0));
    elements.set(0, or(root, root + 1));
    elements.add(or(root + 2, root + 3));
    elements.add(ofType(NodeIds.RefreshStartEventType));
    elements.add(ofType(NodeIds.RefreshEndEventType));
    return new ContentFilter(elements.toArray(ContentFilterElement[]::new));
  }

  private ContentFilterElement or(int first, int second) {
    return new ContentFilterElement(
        FilterOperator.Or,
        new ExtensionObject[] {
          encode(new ElementOperand(uint(first))), encode(new ElementOperand(uint(second)))
        });
  }

  private ContentFilterElement ofType(NodeId type) {
    return new ContentFilterElement(
        FilterOperator.OfType,
        new ExtensionObject[] {encode(new LiteralOperand(new Variant(type)))});
  }

  private ExtensionObject encode(UaStructuredType structure) {
    return ExtensionObject.encode(server.getStaticEncodingContext(), structure);
  }

  private static <T> Stream<T> stream(T @Nullable [] array) {
    return array == null ? Stream.empty() : Arrays.stream(array);
  }
}
