package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.control.MonitorControl;

/** The number by which a client picks one of two servers, in the ranges of OPC 10000-4. */
final class ServiceLevel {
  private static final int NO_DATA = 1;
  private static final int MOST_DEGRADED = 2;
  private static final int LEAST_DEGRADED = 199;
  private static final int HEALTHY = 255;

  private ServiceLevel() {}

  /** Sets the server's own variable, if it has changed. */
  static void publish(OpcUaServer server, List<MonitorControl> monitors) {
    Variant level = new Variant(ubyte(of(List.copyOf(monitors))));
    server
        .getAddressSpaceManager()
        .getManagedNode(NodeIds.Server_ServiceLevel)
        .map(UaVariableNode.class::cast)
        .filter(node -> !level.equals(node.getValue().value()))
        .ifPresent(node -> node.setValue(new DataValue(level)));
  }

  /** A monitor that cannot judge still has its alarms, so it ranks above one on standby. */
  private static int of(List<MonitorControl> monitors) {
    if (monitors.stream().allMatch(MonitorControl::standby)) {
      return NO_DATA;
    }
    long judging =
        monitors.stream()
            .map(monitor -> monitor.status().state())
            .filter(
                state ->
                    state == MonitorState.MONITORING || state == MonitorState.MODEL_NO_LONGER_FITS)
            .count();
    return judging == monitors.size()
        ? HEALTHY
        : MOST_DEGRADED + (int) ((LEAST_DEGRADED - MOST_DEGRADED) * judging / monitors.size());
  }
}
