package org.sensorsieve.opcua.client;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.SessionActivityListener;
import org.eclipse.milo.opcua.sdk.client.UaSession;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One session with a host's server, used by one thread. It is never repaired: after any loss a new
 * one is opened, so that nothing learnt from the server outlives a restart of it.
 */
final class Connection implements AutoCloseable {
  /** Milliseconds that a request may take. */
  static final int TIMEOUT = 20_000;

  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final int GRACE = 3000;
  private static final int LARGEST_BATCH = 500;

  /** A service call on a batch of operations, with one result for each. */
  interface Service<Q, R> {
    R @Nullable [] call(List<Q> batch) throws UaException;
  }

  private final OpcUaClient client;
  private final Waiter waiter;
  private CompletableFuture<?> connecting = CompletableFuture.completedFuture(true);
  private volatile boolean lost;
  private int batchSize = LARGEST_BATCH;

  private Connection(OpcUaClient client, Waiter waiter) {
    this.client = client;
    this.waiter = waiter;
  }

  static Connection open(Host host, String session, Waiter waiter) throws UaException, IOException {
    List<EndpointDescription> offered =
        waiter.await(DiscoveryClient.getEndpoints(host.endpoint()), TIMEOUT);
    OpcUaClient client = OpcUaClient.create(Endpoints.configure(host, session, offered));
    Connection connection = new Connection(client, waiter);
    try {
      connection.start();
      return connection;
    } catch (UaException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  private void start() throws UaException {
    client.addSessionActivityListener(
        new SessionActivityListener() {
          @Override
          public void onSessionInactive(UaSession session) {
            lost = true;
            waiter.wake();
          }
        });
    connecting = client.connectAsync();
    await(connecting);
    for (NodeId limit :
        List.of(
            NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead,
            NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerWrite,
            NodeIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall)) {
      if (read(List.of(limit), AttributeId.Value).get(0).value().value() instanceof Number most
          && most.longValue() > 0) {
        batchSize = (int) Math.min(batchSize, most.longValue());
      }
    }
  }

  OpcUaClient client() {
    return client;
  }

  Waiter waiter() {
    return waiter;
  }

  void check() throws UaException {
    if (lost) {
      throw new UaException(StatusCodes.Bad_ConnectionClosed, "the connection was lost");
    }
  }

  <T> T await(CompletableFuture<T> request) throws UaException {
    T response = waiter.await(request, TIMEOUT);
    check();
    return response;
  }

  List<DataValue> read(List<NodeId> nodes, AttributeId attribute) throws UaException {
    return batched(
        nodes.stream()
            .map(node -> new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE))
            .toList(),
        batch -> await(client.readAsync(0, TimestampsToReturn.Neither, batch)).getResults());
  }

  /** Runs operations in batches that the server accepts, whether or not it states its limit. */
  <Q, R> List<R> batched(List<Q> operations, Service<Q, R> service) throws UaException {
    List<R> results = new ArrayList<>();
    while (results.size() < operations.size()) {
      check();
      List<Q> batch =
          operations.subList(
              results.size(), Math.min(operations.size(), results.size() + batchSize));
      R[] answers;
      try {
        answers = service.call(batch);
      } catch (UaException e) {
        if (e.getStatusCode().value() != StatusCodes.Bad_TooManyOperations || batch.size() == 1) {
          throw e;
        }
        batchSize = batch.size() / 2;
        continue;
      }
      if (answers == null || answers.length != batch.size()) {
        throw new UaException(
            StatusCodes.Bad_UnknownResponse, "the server did not answer every operation of a call");
      }
      results.addAll(Arrays.asList(answers));
    }
    return results;
  }

  /** Makes a last attempt to write, when the link has already been stopped. */
  void farewell(List<WriteValue> writes) throws UaException {
    Waiter unstopped = new Waiter();
    batched(writes, batch -> unstopped.await(client.writeAsync(batch), GRACE).getResults());
  }

  /** The name that the specification gives a status code. */
  static String name(StatusCode status) {
    return StatusCodes.lookup(status.value() & 0xFFFF0000L)
        .map(names -> names[0])
        .orElse("0x" + Long.toHexString(status.value()));
  }

  @Override
  public void close() {
    // Milo can finish a connect after a disconnect that was asked for meanwhile, and the channel
    // then stays open. So the disconnect waits for it, beyond this call if it must.
    finish(
        connecting
            .handle((connected, failure) -> client)
            .thenCompose(OpcUaClient::disconnectAsync));
    // A session that could not be closed must not keep its channel reconnecting.
    finish(client.getTransport().disconnect());
  }

  private static void finish(CompletableFuture<?> step) {
    try {
      new Waiter().await(step, GRACE);
    } catch (UaException e) {
      LOG.debug("The session did not close in good order", e);
    }
  }
}
