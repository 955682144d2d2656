package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.control.MonitorControl;

/** All monitors, as nodes below {@code Objects/SensorSieve}. */
final class Board {
  private final Space space;
  private final Types types;
  private final NodeId root;
  private final Function<String, Optional<MonitorControl>> controls;
  private final Map<String, MonitorNodes> monitors = new LinkedHashMap<>();

  Board(OpcUaServer server, Function<String, Optional<MonitorControl>> controls) {
    this.controls = controls;
    space = new Space(server);
    space.startup();
    types = new Types(space);
    UaObjectNode folder =
        space.object(space.freeId("SensorSieve"), space.name("SensorSieve"), NodeIds.FolderType);
    folder.setEventNotifier(ubyte(1));
    root = folder.getNodeId();
    space.link(NodeIds.ObjectsFolder, NodeIds.Organizes, root);
    space.link(NodeIds.Server, NodeIds.HasNotifier, root);
    new Refresh(
            space, () -> monitors.values().stream().flatMap(nodes -> nodes.conditions().stream()))
        .install();
  }

  void show(MonitorStatus status) {
    synchronized (space) {
      monitors
          .computeIfAbsent(status.monitor(), this::add)
          .show(status, controls.apply(status.monitor()), Instant.now());
      mirrorAlarms(status.monitor());
    }
  }

  void lose(String monitor, String reason) {
    synchronized (space) {
      MonitorNodes nodes = monitors.get(monitor);
      if (nodes != null) {
        nodes.lose(reason, Instant.now());
        nodes.mirror(List.of(), Instant.now());
      }
    }
  }

  /** Sends the values that are due, and says whether others wait. */
  boolean sample() {
    return space.sample();
  }

  void remove(String monitor) {
    synchronized (space) {
      MonitorNodes nodes = monitors.remove(monitor);
      if (nodes != null) {
        nodes.remove(Instant.now());
      }
    }
  }

  private MonitorNodes add(String monitor) {
    return new MonitorNodes(
        space,
        types,
        root,
        monitor,
        condition ->
            Calls.handler(
                new AlarmMethods(
                    space, condition, () -> controls.apply(monitor), () -> mirrorAlarms(monitor))));
  }

  private void mirrorAlarms(String monitor) {
    MonitorNodes nodes = monitors.get(monitor);
    if (nodes != null) {
      nodes.mirror(
          controls.apply(monitor).map(MonitorControl::alarms).orElse(List.of()), Instant.now());
    }
  }
}
