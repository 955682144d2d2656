package org.sensorsieve.opcua.session;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.SessionActivityListener;
import org.eclipse.milo.opcua.sdk.client.UaSession;
import org.eclipse.milo.opcua.sdk.client.typetree.DataTypeManagerFactory;
import org.eclipse.milo.opcua.sdk.client.typetree.DataTypeTreeFactory;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.sensorsieve.lib.milo.QuietResets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One session with a host's server. It is never repaired: after any loss a new one is opened, so
 * that nothing learnt about the address space outlives a restart of the server. Safe for all
 * threads.
 */
final class SharedSession {
  /** Milliseconds that each step of leaving a server may take. */
  static final int GRACE = 3000;

  private static final Logger LOG = LoggerFactory.getLogger(SharedSession.class);

  private final OpcUaClient client;
  private final Endpoints.Choice choice;
  private final BatchSizes sizes;
  private final Publisher publisher;
  private final Set<Waiter> users = ConcurrentHashMap.newKeySet();
  private final Object closing = new Object();
  private final CompletableFuture<?> connecting;
  private volatile boolean lost;
  private boolean closed;

  private SharedSession(
      OpcUaClient client, Endpoints.Choice choice, BatchSizes sizes, Waiter first) {
    this.client = client;
    this.choice = choice;
    this.sizes = sizes;
    publisher = new Publisher(client);
    users.add(first);
    client.addSessionActivityListener(
        new SessionActivityListener() {
          @Override
          public void onSessionInactive(UaSession session) {
            lose();
          }
        });
    connecting = client.connectAsync();
  }

  /** Opens a session whose first user is the given waiter. */
  static SharedSession open(Access access, BatchSizes sizes, Waiter waiter)
      throws UaException, IOException {
    List<EndpointDescription> offered =
        waiter.await(
            DiscoveryClient.getEndpoints(access.endpoint(), QuietResets::install),
            Connection.TIMEOUT);
    Endpoints.Choice choice = Endpoints.choose(access, offered);
    OpcUaClient client =
        OpcUaClient.create(Endpoints.configure(access, choice), QuietResets::install);
    // A server may have thousands of types, of which only those of its sensors are wanted.
    client.setDataTypeTreeFactory(DataTypeTreeFactory.lazy());
    client.setDynamicDataTypeManagerFactory(DataTypeManagerFactory.lazy());
    SharedSession session = new SharedSession(client, choice, sizes, waiter);
    try {
      session.start(new Connection(session, waiter));
      return session;
    } catch (UaException | RuntimeException e) {
      session.close();
      throw e;
    }
  }

  private void start(Connection connection) throws UaException {
    connection.await(connecting);
    for (Service service : Service.values()) {
      DataValue limit = connection.read(List.of(service.limit()), AttributeId.Value).get(0);
      if (limit.value().value() instanceof Number most && most.longValue() > 0) {
        sizes.limit(service, most.longValue());
      }
    }
  }

  OpcUaClient client() {
    return client;
  }

  Endpoints.Choice choice() {
    return choice;
  }

  BatchSizes sizes() {
    return sizes;
  }

  Publisher publisher() {
    return publisher;
  }

  boolean lost() {
    return lost;
  }

  /** Gives the session up, for all its users. */
  void lose() {
    lost = true;
    users.forEach(Waiter::wake);
  }

  /** Adds a user, unless the session is at its end. */
  synchronized boolean join(Waiter waiter) {
    return !lost && users.add(waiter);
  }

  /** Takes a user away; the last closes the session. */
  void leave(Waiter waiter) {
    synchronized (this) {
      users.remove(waiter);
      if (!users.isEmpty()) {
        return;
      }
      lost = true;
    }
    close();
  }

  /** Returns once the session is closed, by whichever thread. */
  void close() {
    synchronized (closing) {
      if (closed) {
        return;
      }
      closed = true;
      // Milo can finish a connect after a disconnect that was asked for meanwhile, and the channel
      // then stays open. So the disconnect waits for it, beyond this call if it must.
      finish(
          connecting
              .handle((connected, failure) -> client)
              .thenCompose(OpcUaClient::disconnectAsync));
      // A session that could not be closed must not keep its channel reconnecting.
      finish(client.getTransport().disconnect());
    }
  }

  /** Waits briefly for a step of leaving, also on a thread that has been told to stop. */
  static void finish(CompletableFuture<?> step) {
    try {
      new Waiter().await(step, GRACE);
    } catch (UaException e) {
      LOG.debug("The server was not left in good order", e);
    }
  }
}
