package org.sensorsieve.lab.plant;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.model.variables.AnalogItemType;
import org.eclipse.milo.opcua.sdk.server.nodes.UaFolderNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * The plant's address space. A client that asks for a sensor with sampling interval 0 and a queue
 * gets every sample pushed; all other items are polled.
 */
final class Tags extends ManagedNamespaceWithLifecycle {
  static final String HEARTBEAT = "Heartbeat";

  private static final double POLL_MILLIS = 100;

  private final int block;
  private final SlowTags slow;
  private final Deliveries deliveries;
  private final SubscriptionModel polling;
  private final List<UaVariableNode> sensors = new ArrayList<>();
  private final Map<NodeId, Integer> indexes = new HashMap<>();
  private final Map<String, UaVariableNode> flags = new HashMap<>();

  Tags(OpcUaServer server, Recording recording, int block, Deliveries deliveries) {
    super(server, Plant.NAMESPACE);
    this.block = block;
    slow = SlowTags.of(recording);
    this.deliveries = deliveries;
    polling = new SubscriptionModel(server, this);
    getLifecycleManager().addLifecycle(polling);
    getLifecycleManager().addStartupTask(() -> create(recording));
  }

  private void create(Recording recording) {
    UaFolderNode bridge = folder("Bridge");
    UaFolderNode written = folder("Flags");
    for (String name : recording.sensors()) {
      UaVariableNode sensor = tag(bridge, name, NodeIds.Double, AccessLevel.READ_ONLY);
      sensor.setValueRank(isScalar(sensors.size()) ? ValueRanks.Scalar : ValueRanks.OneDimension);
      String unit = recording.unit(sensors.size());
      if (!unit.isEmpty()) {
        sensor.setProperty(
            AnalogItemType.ENGINEERING_UNITS,
            new EUInformation(null, -1, LocalizedText.english(unit), LocalizedText.english(unit)));
      }
      indexes.put(sensor.getNodeId(), sensors.size());
      sensors.add(sensor);
      // The heartbeat keeps its name, so a sensor of that name has no flag tag.
      if (!name.equals(HEARTBEAT)) {
        flags.put(name, tag(written, name, NodeIds.Boolean, AccessLevel.READ_WRITE));
      }
    }
    flags.put(HEARTBEAT, tag(written, HEARTBEAT, NodeIds.UInt32, AccessLevel.READ_WRITE));
  }

  private boolean isScalar(int sensor) {
    return block == 1 || slow.has(sensor);
  }

  private UaFolderNode folder(String name) {
    UaFolderNode folder =
        new UaFolderNode(
            getNodeContext(), newNodeId(name), newQualifiedName(name), LocalizedText.english(name));
    getNodeManager().addNode(folder);
    folder.addReference(
        new Reference(
            folder.getNodeId(), NodeIds.Organizes, NodeIds.ObjectsFolder.expanded(), false));
    return folder;
  }

  private UaVariableNode tag(
      UaFolderNode folder, String name, NodeId type, Set<AccessLevel> access) {
    UaVariableNode tag =
        new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
            .setNodeId(newNodeId(folder.getBrowseName().getName() + "/" + name))
            .setBrowseName(newQualifiedName(name))
            .setDisplayName(LocalizedText.english(name))
            .setDataType(type)
            .setTypeDefinition(NodeIds.BaseDataVariableType)
            .setAccessLevel(access)
            .setUserAccessLevel(access)
            .setMinimumSamplingInterval(0.0)
            .setValue(new DataValue(StatusCodes.Bad_WaitingForInitialData))
            .buildAndAdd();
    folder.addOrganizes(tag);
    return tag;
  }

  /** Makes the end of a chunk the value that is read and polled. */
  void show(Window chunk) {
    int last = chunk.length() - 1;
    DateTime time = new DateTime(chunk.time(last));
    for (int s = 0; s < sensors.size(); s++) {
      if (slow.omits(chunk.value(s, last))) {
        continue;
      }
      sensors
          .get(s)
          .setValue(
              isScalar(s) ? Readings.scalar(chunk.value(s, last), time) : Readings.block(chunk, s));
    }
  }

  Optional<Object> written(String flag) {
    return Optional.ofNullable(flags.get(flag)).map(tag -> tag.getValue().getValue().getValue());
  }

  @Override
  public RevisedDataItemParameters onCreateDataItem(
      ReadValueId id, Double interval, UInteger queue) {
    boolean everySample =
        indexes.containsKey(id.getNodeId())
            && AttributeId.Value.isEqual(id.getAttributeId())
            && interval == 0
            && queue.longValue() > 1;
    return everySample
        ? new RevisedDataItemParameters(0.0, roomy(queue))
        : new RevisedDataItemParameters(Math.max(POLL_MILLIS, interval), queue);
  }

  @Override
  public RevisedDataItemParameters onModifyDataItem(
      ReadValueId id, Double interval, UInteger queue) {
    return onCreateDataItem(id, interval, queue);
  }

  private UInteger roomy(UInteger queue) {
    return UInteger.valueOf(Math.max(queue.longValue(), deliveries.queueSize()));
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    Map<MonitoredDataItem, Integer> pushed = new LinkedHashMap<>();
    List<DataItem> polled = new ArrayList<>();
    for (DataItem item : items) {
      Integer sensor = indexes.get(item.getReadValueId().getNodeId());
      if (sensor != null && item.getSamplingInterval() == 0) {
        pushed.put((MonitoredDataItem) item, sensor);
      } else {
        polled.add(item);
      }
    }
    deliveries.subscribe(pushed);
    polling.onDataItemsCreated(polled);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    List<DataItem> moved =
        items.stream().filter(i -> i.getSamplingInterval() > 0 || !deliveries.serves(i)).toList();
    onDataItemsDeleted(moved);
    onDataItemsCreated(moved);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    deliveries.unsubscribe(items);
    polling.onDataItemsDeleted(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    polling.onMonitoringModeChanged(items);
  }
}
