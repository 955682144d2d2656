package org.sensorsieve.lab.plant;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;

/** A client that keeps every value that it is sent. */
final class Listener implements AutoCloseable {
  private final OpcUaClient client;
  private final Map<String, Collection<DataValue>> received = new HashMap<>();

  Listener(String endpoint, List<String> sensors, double samplingInterval) throws UaException {
    // With two publish requests pending, Milo's client may swap the answers and deliver one twice.
    client =
        OpcUaClient.create(
                endpoint,
                endpoints -> endpoints.stream().findFirst(),
                transport -> {},
                config -> config.setMaxPendingPublishRequests(UInteger.valueOf(1)))
            .connect();
    OpcUaSubscription subscription = new OpcUaSubscription(client, 50);
    subscription.create();
    for (String sensor : sensors) {
      Collection<DataValue> values = new ConcurrentLinkedQueue<>();
      received.put(sensor, values);
      OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(node("Bridge/" + sensor));
      item.setSamplingInterval(samplingInterval);
      item.setQueueSize(UInteger.valueOf(10));
      item.setFilter(
          new DataChangeFilter(DataChangeTrigger.StatusValueTimestamp, UInteger.MIN, 0.0));
      item.setDataValueListener((source, value) -> values.add(value));
      subscription.addMonitoredItem(item);
    }
    subscription.synchronizeMonitoredItems();
  }

  List<DataValue> values(String sensor) {
    return List.copyOf(received.get(sensor));
  }

  double[] samples(String sensor) {
    return values(sensor).stream()
        .map(value -> value.getValue().getValue())
        .flatMap(v -> v instanceof Double[] block ? Stream.of(block) : Stream.of((Double) v))
        .mapToDouble(v -> v == null ? Double.NaN : v)
        .toArray();
  }

  StatusCode write(String id, Object value) throws UaException {
    return client
        .writeValues(List.of(node(id)), List.of(DataValue.valueOnly(new Variant(value))))
        .get(0);
  }

  private NodeId node(String id) {
    return new NodeId(client.getNamespaceTable().getIndex(Plant.NAMESPACE), id);
  }

  @Override
  public void close() throws UaException {
    client.disconnect();
  }
}
