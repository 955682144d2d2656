package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Service;
import org.sensorsieve.opcua.session.Statuses;
import org.sensorsieve.opcua.session.Waiter;

/** The monitored items of one subscription, one for each tag. */
final class Items {
  /** An item, and what the server granted it. */
  private record Item(int handle, UInteger id, double sampling, long queue, boolean filtered) {}

  /** The item of a tag that has had one, if it has one now. */
  private static final class Slot {
    final NodeId tag;
    final Pulse pulse = new Pulse(Waiter.now());
    @Nullable Item item;

    Slot(NodeId tag) {
      this.tag = tag;
    }
  }

  private final Host host;
  private final Connection connection;
  private final Publications publications;
  private final ClientWarnings warnings;
  private final Map<NodeId, Slot> slots = new HashMap<>();
  private final Map<Integer, Slot> byHandle = new HashMap<>();
  private int lastHandle;

  Items(Host host, Connection connection, Publications publications, ClientWarnings warnings) {
    this.host = host;
    this.connection = connection;
    this.publications = publications;
    this.warnings = warnings;
  }

  /** The tag that a value is news of; none if its item was dropped or only repeats itself. */
  @Nullable NodeId admit(int handle, TagValue value, StatusCode status, long now) {
    Slot slot = byHandle.get(handle);
    return slot != null && slot.pulse.admit(value, Statuses.code(status), now) ? slot.tag : null;
  }

  /** Whether any item should be made again. */
  boolean anyDue() {
    return !due().isEmpty();
  }

  /** Whether the address space seems to have changed, so that the tags may have other node ids. */
  boolean disturbed() {
    List<Slot> due = due();
    return 2 * due.size() > byHandle.size() || due.stream().anyMatch(slot -> slot.pulse.ended());
  }

  private List<Slot> due() {
    long now = Waiter.now();
    return byHandle.values().stream().filter(slot -> slot.pulse.due(now)).toList();
  }

  /**
   * Monitors these tags and no others, with new items where due. Returns those that are refused.
   */
  Map<NodeId, StatusCode> monitor(Set<NodeId> tags) throws UaException {
    Set<Slot> dropped = new LinkedHashSet<>(due());
    byHandle.values().stream().filter(slot -> !tags.contains(slot.tag)).forEach(dropped::add);
    delete(List.copyOf(dropped));
    slots.keySet().retainAll(tags);
    List<Slot> lacking =
        tags.stream()
            .map(tag -> slots.computeIfAbsent(tag, Slot::new))
            .filter(slot -> slot.item == null)
            .toList();
    Map<NodeId, StatusCode> refused = create(lacking, true);
    List<Slot> unfiltered =
        lacking.stream().filter(slot -> isAboutFilter(refused.get(slot.tag))).toList();
    unfiltered.forEach(slot -> refused.remove(slot.tag));
    refused.putAll(create(unfiltered, false));
    slots.keySet().removeAll(refused.keySet());
    reportRevisions();
    return refused;
  }

  private void delete(List<Slot> dropped) throws UaException {
    List<UInteger> ids = new ArrayList<>();
    for (Slot slot : dropped) {
      Item item = Objects.requireNonNull(slot.item);
      ids.add(item.id());
      byHandle.remove(item.handle());
      slot.item = null;
      slot.pulse.remake(Waiter.now());
    }
    List<StatusCode> results =
        connection.batched(
            Service.MONITOR,
            ids,
            batch ->
                connection
                    .await(connection.client().deleteMonitoredItemsAsync(publications.id(), batch))
                    .getResults(),
            status -> status);
    for (int i = 0; i < results.size(); i++) {
      StatusCode result = results.get(i);
      // Items that stay would pile up on the server; a new subscription is rid of them.
      if (result.isBad()
          && result.value() != StatusCodes.Bad_MonitoredItemIdInvalid
          && !dropped.get(i).pulse.ended()) {
        throw new UaException(
            result.value(), "the server would not drop a tag: " + Statuses.name(result));
      }
    }
  }

  private static boolean isAboutFilter(@Nullable StatusCode status) {
    return status != null
        && Statuses.name(status).matches(".*(Filter|NotSupported|NotImplemented).*");
  }

  private Map<NodeId, StatusCode> create(List<Slot> lacking, boolean filtered) throws UaException {
    // Each call has new handles: one whose answer was too large may yet have made its items.
    Map<Slot, Integer> handles = new HashMap<>();
    List<MonitoredItemCreateResult> results =
        connection.batched(
            Service.MONITOR,
            lacking,
            batch -> {
              List<MonitoredItemCreateRequest> requests = new ArrayList<>();
              for (Slot slot : batch) {
                handles.put(slot, ++lastHandle);
                requests.add(request(slot.tag, lastHandle, filtered));
              }
              return connection
                  .await(
                      connection
                          .client()
                          .createMonitoredItemsAsync(
                              publications.id(), TimestampsToReturn.Both, requests))
                  .getResults();
            },
            status -> new MonitoredItemCreateResult(status, uint(0), 0.0, uint(0), null));
    Map<NodeId, StatusCode> refused = new LinkedHashMap<>();
    for (int i = 0; i < lacking.size(); i++) {
      Slot slot = lacking.get(i);
      MonitoredItemCreateResult result = results.get(i);
      if (result.getStatusCode().isGood()) {
        int handle = Objects.requireNonNull(handles.get(slot));
        byHandle.put(handle, slot);
        slot.item =
            new Item(
                handle,
                result.getMonitoredItemId(),
                result.getRevisedSamplingInterval(),
                result.getRevisedQueueSize().longValue(),
                filtered);
      } else {
        refused.put(slot.tag, result.getStatusCode());
      }
    }
    return refused;
  }

  private MonitoredItemCreateRequest request(NodeId tag, int handle, boolean filtered) {
    Host.Reading asked = host.reading();
    // Without the timestamp in the trigger, a stuck sensor would fall silent.
    ExtensionObject filter =
        filtered
            ? ExtensionObject.encode(
                connection.client().getStaticEncodingContext(),
                new DataChangeFilter(DataChangeTrigger.StatusValueTimestamp, uint(0), 0.0))
            : null;
    return new MonitoredItemCreateRequest(
        new ReadValueId(tag, AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE),
        MonitoringMode.Reporting,
        new MonitoringParameters(
            UInteger.valueOf(handle),
            (double) asked.sampling(),
            filter,
            uint(asked.queue()),
            true));
  }

  private Stream<Item> items() {
    return slots.values().stream().flatMap(slot -> Stream.ofNullable(slot.item));
  }

  /** The longest sampling interval that the server granted, in milliseconds. */
  double sampling() {
    return items().mapToDouble(Item::sampling).max().orElse(0);
  }

  /** The shortest queue that the server granted. */
  long queue() {
    return items().mapToLong(Item::queue).min().orElse(host.reading().queue());
  }

  private void reportRevisions() {
    Host.Reading asked = host.reading();
    if (items().allMatch(Item::filtered)) {
      warnings.withdraw("filter");
    } else {
      warnings.say(
          "filter",
          "the server refuses the StatusValueTimestamp trigger, so a value that repeats is not"
              + " sent and a stuck sensor looks silent; enable data change filters on the server");
    }
    if (sampling() > asked.sampling()) {
      warnings.say(
          "sampling",
          String.format(
              Locale.ROOT,
              "the server revised the sampling interval from %d ms to %s ms, so at most %s values"
                  + " a second arrive from a tag; lower the server's minimum sampling interval or"
                  + " serve blocks of samples as arrays, or set %ssampling = %d if that is enough",
              asked.sampling(),
              plain(sampling()),
              plain(1000 / sampling()),
              host.keys(),
              (long) Math.ceil(sampling())));
    } else {
      warnings.withdraw("sampling");
    }
    if (queue() < asked.queue()) {
      warnings.say(
          "queue",
          String.format(
              Locale.ROOT,
              "the server revised the queue from %d to %d values, so at most %s values a second"
                  + " arrive from a tag; raise the server's queue limit or lower %spublishing (now"
                  + " %s ms), or set %squeue = %d if that is enough",
              asked.queue(),
              queue(),
              plain(queue() * 1000 / publications.interval()),
              host.keys(),
              plain(publications.interval()),
              host.keys(),
              queue()));
    } else {
      warnings.withdraw("queue");
    }
  }

  private static String plain(double number) {
    return Cells.number(number, 5);
  }
}
