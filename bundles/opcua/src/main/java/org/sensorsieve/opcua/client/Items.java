package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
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

/** The monitored items of one subscription. An item's client handle is its sensor's position. */
final class Items {
  /** A sensor, its position in the feed and its tag. */
  record Tag(String sensor, int position, NodeId node) {}

  private final Host host;
  private final Connection connection;
  private final Publications publications;
  private final Warnings warnings;
  private final Map<Tag, UInteger> items = new HashMap<>();

  Items(Host host, Connection connection, Publications publications, Warnings warnings) {
    this.host = host;
    this.connection = connection;
    this.publications = publications;
    this.warnings = warnings;
  }

  /** Monitors these tags and no others. Returns those that the server refused, with the reason. */
  List<String> monitor(Set<Tag> tags) throws UaException {
    List<UInteger> surplus = new ArrayList<>();
    for (Tag tag : List.copyOf(items.keySet())) {
      if (!tags.contains(tag)) {
        surplus.add(items.remove(tag));
      }
    }
    OpcUaClient client = connection.client();
    for (StatusCode result :
        connection.<UInteger, StatusCode>batched(
            surplus,
            ids ->
                connection
                    .await(client.deleteMonitoredItemsAsync(publications.id(), ids))
                    .getResults())) {
      if (result.isBad() && result.value() != StatusCodes.Bad_MonitoredItemIdInvalid) {
        throw new UaException(
            result.value(), "the server would not drop a tag: " + Connection.name(result));
      }
    }

    // Without the timestamp in the trigger, a stuck sensor would fall silent.
    ExtensionObject everySample =
        ExtensionObject.encode(
            client.getStaticEncodingContext(),
            new DataChangeFilter(DataChangeTrigger.StatusValueTimestamp, uint(0), 0.0));
    Map<Tag, StatusCode> refused =
        create(tags.stream().filter(tag -> !items.containsKey(tag)).toList(), everySample);
    List<Tag> unfiltered =
        refused.keySet().stream().filter(tag -> isAboutFilter(refused.get(tag))).toList();
    if (!unfiltered.isEmpty()) {
      warnings.say(
          "filter",
          "the server refuses the StatusValueTimestamp trigger, so a value that repeats is not"
              + " sent and a stuck sensor looks silent; enable data change filters on the server");
      unfiltered.forEach(refused::remove);
      refused.putAll(create(unfiltered, null));
    }
    return refused.entrySet().stream()
        .map(entry -> entry.getKey().sensor() + " (" + Connection.name(entry.getValue()) + ")")
        .toList();
  }

  private static boolean isAboutFilter(@Nullable StatusCode status) {
    return status != null && Connection.name(status).contains("Filter");
  }

  private Map<Tag, StatusCode> create(List<Tag> tags, @Nullable ExtensionObject filter)
      throws UaException {
    List<MonitoredItemCreateResult> results =
        connection.batched(
            tags.stream().map(tag -> request(tag, filter)).toList(),
            batch ->
                connection
                    .await(
                        connection
                            .client()
                            .createMonitoredItemsAsync(
                                publications.id(), TimestampsToReturn.Both, batch))
                    .getResults());
    Map<Tag, StatusCode> refused = new LinkedHashMap<>();
    double sampling = 0;
    long queue = Long.MAX_VALUE;
    for (int i = 0; i < tags.size(); i++) {
      MonitoredItemCreateResult result = results.get(i);
      if (result.getStatusCode().isGood()) {
        items.put(tags.get(i), result.getMonitoredItemId());
        sampling = Math.max(sampling, result.getRevisedSamplingInterval());
        queue = Math.min(queue, result.getRevisedQueueSize().longValue());
      } else {
        refused.put(tags.get(i), result.getStatusCode());
      }
    }
    reportRevisions(sampling, queue);
    return refused;
  }

  private MonitoredItemCreateRequest request(Tag tag, @Nullable ExtensionObject filter) {
    Host.Reading asked = host.reading();
    return new MonitoredItemCreateRequest(
        new ReadValueId(tag.node(), AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE),
        MonitoringMode.Reporting,
        new MonitoringParameters(
            uint(tag.position()), (double) asked.sampling(), filter, uint(asked.queue()), true));
  }

  private void reportRevisions(double sampling, long queue) {
    Host.Reading asked = host.reading();
    if (sampling > asked.sampling()) {
      warnings.say(
          "sampling",
          String.format(
              Locale.ROOT,
              "the server revised the sampling interval from %d ms to %s ms, so at most %s values"
                  + " a second arrive from a tag; lower the server's minimum sampling interval or"
                  + " serve blocks of samples as arrays, or set %ssampling = %d if that is enough",
              asked.sampling(),
              plain(sampling),
              plain(1000 / sampling),
              host.keys(),
              (long) Math.ceil(sampling)));
    }
    if (queue < asked.queue()) {
      warnings.say(
          "queue",
          String.format(
              Locale.ROOT,
              "the server revised the queue from %d to %d values, so at most %s values a second"
                  + " arrive from a tag; raise the server's queue limit or lower %spublishing (now"
                  + " %s ms), or set %squeue = %d if that is enough",
              asked.queue(),
              queue,
              plain(queue * 1000 / publications.interval()),
              host.keys(),
              plain(publications.interval()),
              host.keys(),
              queue));
    }
  }

  private static String plain(double number) {
    return String.format(Locale.ROOT, "%.2f", number).replaceFirst("\\.?0+$", "");
  }
}
