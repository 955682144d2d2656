package org.sensorsieve.opcua.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.opcua.pki.PkiHome;

/**
 * Gives all workers that reach a server in the same way one session, since controllers have few.
 * The first opens it and the last closes it.
 */
@Component(service = SessionPool.class)
public final class SessionPool {
  private static final long TURN_POLL = 20;

  private final Path pki;
  private final Map<List<Object>, Server> servers = new HashMap<>();

  @Activate
  public SessionPool(@Reference PkiHome home) {
    pki = home.client();
  }

  /** Where certificates are kept unless a key says otherwise. */
  public Path pki() {
    return pki;
  }

  /** Each call is matched by one of {@link #release}. */
  synchronized Server reserve(Access access) {
    Server server = servers.computeIfAbsent(access.identity(), key -> new Server());
    server.workers++;
    return server;
  }

  synchronized void release(Server server) {
    if (--server.workers == 0) {
      servers.values().remove(server);
    }
  }

  /** One server, and its session if there is one. */
  static final class Server {
    private final Semaphore turn = new Semaphore(1);
    private final BatchSizes sizes = new BatchSizes();
    private @Nullable SharedSession session;
    private int workers;

    Connection connect(Access access, Waiter waiter) throws UaException, IOException {
      while (!turn.tryAcquire()) {
        waiter.pause(TURN_POLL);
      }
      try {
        if (session != null && session.join(waiter)) {
          return new Connection(session, waiter);
        }
        if (session != null) {
          // The server may have no second session to give.
          session.close();
          session = null;
        }
        session = SharedSession.open(access, sizes, waiter);
        return new Connection(session, waiter);
      } finally {
        turn.release();
      }
    }
  }
}
