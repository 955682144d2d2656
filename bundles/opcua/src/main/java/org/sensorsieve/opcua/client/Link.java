package org.sensorsieve.opcua.client;

import java.io.IOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that keeps a job connected to one server until it is closed. */
final class Link implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Link.class);
  private static final long FIRST_RETRY = 250;
  private static final long SLOWEST_RETRY = 4000;

  /** The work on a connection. Both methods are called on the link's thread. */
  interface Job {
    /** Works until the connection fails or the link is closed. */
    void run(Connection connection) throws UaException;

    void failed(String reason);
  }

  private final Host host;
  private final String name;
  private final Job job;
  private final Waiter waiter = new Waiter();
  private final Thread thread;

  Link(Host host, String name, Job job) {
    this.host = host;
    this.name = name;
    this.job = job;
    thread = MiloRuntime.thread(name, this::keepConnected);
  }

  void start() {
    thread.start();
  }

  void wake() {
    waiter.wake();
  }

  private void keepConnected() {
    long retry = FIRST_RETRY;
    try {
      while (!waiter.stopped()) {
        long began = Waiter.now();
        attempt();
        retry = Waiter.now() - began > 30_000 ? FIRST_RETRY : Math.min(2 * retry, SLOWEST_RETRY);
        waiter.sleep(retry);
      }
    } catch (CancellationException e) {
      LOG.debug("{} has stopped", name);
    }
  }

  private void attempt() {
    try (Connection connection = Connection.open(host, name, waiter)) {
      try {
        job.run(connection);
      } catch (UaException e) {
        // Closing a dead session takes seconds, which the operator should not wait for.
        report(e);
      }
    } catch (UaException | IOException | RuntimeException e) {
      report(e);
    }
  }

  private void report(Exception failure) {
    if (!waiter.stopped()) {
      LOG.debug("{} failed", name, failure);
      job.failed(explain(failure));
    }
  }

  private String explain(Exception failure) {
    Throwable root = failure;
    while (root.getCause() != null && failure instanceof UaException) {
      root = root.getCause();
    }
    if (root instanceof UnknownHostException) {
      return "the host name is not known; check " + host.keys() + "endpoint";
    }
    if (root instanceof SocketException) {
      return "no connection (" + root.getMessage() + ")";
    }
    String message = Objects.requireNonNullElse(root.getMessage(), root.toString());
    if (!(root instanceof UaException refusal) || message.contains("thumbprint")) {
      return message;
    }
    long code = refusal.getStatusCode().value();
    String status = Connection.name(refusal.getStatusCode());
    if (code == StatusCodes.Bad_SecurityChecksFailed
        || code == StatusCodes.Bad_CertificateUntrusted) {
      return "the server refuses our certificate (%s); add %s to its trust list"
          .formatted(status, host.pki().certificateFile());
    }
    if (code == StatusCodes.Bad_UserAccessDenied
        || code == StatusCodes.Bad_IdentityTokenRejected
        || code == StatusCodes.Bad_IdentityTokenInvalid) {
      return "the server refuses the login (%s); check %suser and its password or certificate"
          .formatted(status, host.keys());
    }
    return message;
  }

  /** Asks the thread to end, without waiting for it. */
  void stop() {
    waiter.stop();
  }

  @Override
  public void close() {
    stop();
    if (!Thread.currentThread().equals(thread)) {
      try {
        thread.join(10_000);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
