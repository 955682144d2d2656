package org.sensorsieve.opcua.session;

import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** A family of services that take many operations in a call, and where a server states how many. */
public enum Service {
  READ(NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead),
  WRITE(NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerWrite),
  BROWSE(NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerBrowse),
  MONITOR(NodeIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall);

  @SuppressWarnings("ImmutableEnumChecker")
  private final NodeId limit;

  Service(NodeId limit) {
    this.limit = limit;
  }

  NodeId limit() {
    return limit;
  }
}
