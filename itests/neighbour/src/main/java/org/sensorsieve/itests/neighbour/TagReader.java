package org.sensorsieve.itests.neighbour;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.osgi.service.component.annotations.Component;

/**
 * Reads tags, given an endpoint and ids such as {@code nsu=urn:sensorsieve;s=bridge/State}. It
 * shares only JDK types, so no update of a SensorSieve bundle refreshes it or its callers.
 */
@Component(property = "role=tag-reader", immediate = true)
public final class TagReader implements BiFunction<String, List<String>, List<String>> {
  private final Map<String, OpcUaClient> clients = new HashMap<>();

  /** For each tag its value if that is good, else the name of its status, else "unreachable". */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The server may be gone; nobody waits for it.
  public synchronized List<String> apply(String endpoint, List<String> ids) {
    try {
      OpcUaClient client = connected(endpoint);
      List<NodeId> nodes =
          ids.stream()
              .map(id -> ExpandedNodeId.parse(id).toNodeId(client.getNamespaceTable()))
              .map(node -> node.orElse(NodeId.NULL_VALUE))
              .toList();
      return client
          .readValuesAsync(0, TimestampsToReturn.Neither, nodes)
          .get(1, TimeUnit.SECONDS)
          .stream()
          .map(TagReader::text)
          .toList();
    } catch (UaException | ExecutionException | TimeoutException | InterruptedException e) {
      Optional.ofNullable(clients.remove(endpoint)).ifPresent(OpcUaClient::disconnectAsync);
      return Collections.nCopies(ids.size(), "unreachable");
    }
  }

  private OpcUaClient connected(String endpoint) throws UaException {
    OpcUaClient client = clients.get(endpoint);
    if (client == null) {
      client = OpcUaClient.create(endpoint);
      clients.put(endpoint, client);
      client.connect();
    }
    return client;
  }

  private static String text(DataValue value) {
    return value.getStatusCode().isGood()
        ? String.valueOf(value.getValue().getValue())
        : StatusCodes.lookup(value.getStatusCode().getValue()).map(s -> s[0]).orElse("Bad");
  }
}
