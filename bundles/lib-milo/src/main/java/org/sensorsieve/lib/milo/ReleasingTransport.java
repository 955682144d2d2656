package org.sensorsieve.lib.milo;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/**
 * A server's TCP transport whose port is free once the server has shut down. Netty reports a
 * channel as closed while the JDK still holds its socket, until the selector's next round, and a
 * server that starts again at once would find its own port taken.
 */
public final class ReleasingTransport extends OpcTcpServerTransport {
  /** A selector's round takes milliseconds. After this long, another program has the port. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Set<InetSocketAddress> bound = new HashSet<>();

  public ReleasingTransport() {
    super(OpcTcpServerTransportConfig.newBuilder().build());
  }

  @Override
  public synchronized void bind(ServerApplicationContext context, InetSocketAddress address)
      throws Exception {
    super.bind(context, address);
    bound.add(address);
  }

  @Override
  public synchronized void unbind() {
    super.unbind();
    long end = System.nanoTime() + PATIENCE.toNanos();
    for (InetSocketAddress address : bound) {
      while (!isFree(address) && System.nanoTime() - end < 0) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      }
    }
    bound.clear();
  }

  private static boolean isFree(InetSocketAddress address) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address);
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
