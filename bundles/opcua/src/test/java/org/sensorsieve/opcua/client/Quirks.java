package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.AttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.SubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSubscriptionServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RepublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RepublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The ways in which real servers differ from a well-behaved one. */
final class Quirks implements ServiceSets {
  /** Operations that a call may have; the server does not state this limit. */
  volatile int mostOperations = Integer.MAX_VALUE;

  volatile long refusal = StatusCodes.Bad_TooManyOperations;
  volatile int longestQueue = Integer.MAX_VALUE;
  volatile double shortestSampling;
  volatile boolean refuseFilters;
  volatile boolean refuseRepublish;
  volatile boolean refuseWrites;
  volatile Supplier<HistoryReadResult> history =
      () ->
          new HistoryReadResult(
              new StatusCode(StatusCodes.Bad_HistoryOperationUnsupported), null, null);
  final AtomicBoolean loseNextMessage = new AtomicBoolean();
  final AtomicBoolean delayNextMessage = new AtomicBoolean();
  final List<WriteValue> writes = new CopyOnWriteArrayList<>();
  private final AtomicReference<PublishResponse> delayed = new AtomicReference<>();
  private final AtomicBoolean overtaken = new AtomicBoolean();

  private void limit(Object[] operations) throws UaException {
    if (operations.length > mostOperations) {
      throw new UaException(refusal);
    }
  }

  @Override
  public AttributeServiceSet createAttributeServiceSet(OpcUaServer server) {
    return new DefaultAttributeServiceSet(server) {
      @Override
      public ReadResponse onRead(ServiceRequestContext context, ReadRequest request)
          throws UaException {
        limit(request.getNodesToRead());
        return super.onRead(context, request);
      }

      @Override
      public HistoryReadResponse onHistoryRead(
          ServiceRequestContext context, HistoryReadRequest request) {
        return new HistoryReadResponse(
            AbstractServiceSet.createResponseHeader(request),
            new HistoryReadResult[] {history.get()},
            null);
      }

      @Override
      public WriteResponse onWrite(ServiceRequestContext context, WriteRequest request)
          throws UaException {
        limit(request.getNodesToWrite());
        writes.addAll(List.of(request.getNodesToWrite()));
        boolean timed =
            Arrays.stream(request.getNodesToWrite())
                .flatMap(
                    write ->
                        Stream.of(write.getValue().sourceTime(), write.getValue().serverTime()))
                .anyMatch(time -> time != null && !time.isNull());
        if (timed || refuseWrites) {
          StatusCode[] results = new StatusCode[request.getNodesToWrite().length];
          Arrays.fill(results, new StatusCode(StatusCodes.Bad_WriteNotSupported));
          return new WriteResponse(AbstractServiceSet.createResponseHeader(request), results, null);
        }
        return super.onWrite(context, request);
      }
    };
  }

  @Override
  public MonitoredItemServiceSet createMonitoredItemServiceSet(OpcUaServer server) {
    return new DefaultMonitoredItemServiceSet(server) {
      @Override
      public CreateMonitoredItemsResponse onCreateMonitoredItems(
          ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
        limit(request.getItemsToCreate());
        return super.onCreateMonitoredItems(
            context,
            new CreateMonitoredItemsRequest(
                request.getRequestHeader(),
                request.getSubscriptionId(),
                request.getTimestampsToReturn(),
                Arrays.stream(request.getItemsToCreate())
                    .map(item -> revise(server, item))
                    .toArray(MonitoredItemCreateRequest[]::new)));
      }
    };
  }

  private MonitoredItemCreateRequest revise(OpcUaServer server, MonitoredItemCreateRequest item) {
    MonitoringParameters asked = item.getRequestedParameters();
    ExtensionObject filter = asked.getFilter();
    if (refuseFilters && filter != null && !filter.isNull()) {
      // Milo refuses a percentage deadband on a tag without a range.
      filter =
          ExtensionObject.encode(
              server.getStaticEncodingContext(),
              new DataChangeFilter(DataChangeTrigger.Status, uint(2), 1.0));
    }
    return new MonitoredItemCreateRequest(
        item.getItemToMonitor(),
        item.getMonitoringMode(),
        new MonitoringParameters(
            asked.getClientHandle(),
            Math.max(shortestSampling, asked.getSamplingInterval()),
            filter,
            uint(Math.min(longestQueue, asked.getQueueSize().intValue())),
            asked.getDiscardOldest()));
  }

  @Override
  public SubscriptionServiceSet createSubscriptionServiceSet(OpcUaServer server) {
    return new DefaultSubscriptionServiceSet(server) {
      @Override
      public CompletableFuture<PublishResponse> onPublish(
          ServiceRequestContext context, PublishRequest request) {
        if (overtaken.getAndSet(false)) {
          PublishResponse late = delayed.getAndSet(null);
          return CompletableFuture.completedFuture(
              new PublishResponse(
                  AbstractServiceSet.createResponseHeader(request),
                  late.getSubscriptionId(),
                  null,
                  false,
                  late.getNotificationMessage(),
                  null,
                  null));
        }
        return super.onPublish(context, request)
            .thenCompose(
                response -> {
                  ExtensionObject[] data = response.getNotificationMessage().getNotificationData();
                  if (data != null && data.length > 0) {
                    overtaken.set(delayed.get() != null);
                    if (delayNextMessage.getAndSet(false)) {
                      delayed.set(response);
                      return onPublish(context, request);
                    }
                    if (loseNextMessage.getAndSet(false)) {
                      return onPublish(context, request);
                    }
                  }
                  return CompletableFuture.completedFuture(response);
                });
      }

      @Override
      public RepublishResponse onRepublish(ServiceRequestContext context, RepublishRequest request)
          throws UaException {
        if (refuseRepublish) {
          throw new UaException(StatusCodes.Bad_MessageNotAvailable);
        }
        return super.onRepublish(context, request);
      }
    };
  }
}
