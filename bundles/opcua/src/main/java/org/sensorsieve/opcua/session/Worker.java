package org.sensorsieve.opcua.session;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that keeps a job connected to one server until it is closed. */
public final class Worker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

  // In milliseconds. The wait doubles with each failure, and starts afresh after a settled spell.
  private static final long FIRST_RETRY = 250;
  private static final long SLOWEST_RETRY = 4000;
  private static final long SETTLED = 30_000;

  /** Servers lock an account that tries a wrong password often. */
  private static final long SLOWEST_LOGIN_RETRY = 60_000;

  private static final long LONGEST_STOP = 10_000;

  /** The work on a connection. Both methods are called on the worker's thread. */
  public interface Job {
    /** Works until the connection fails or the worker is closed. */
    void run(Connection connection) throws UaException;

    void failed(String reason);
  }

  private final SessionPool pool;
  private final Access access;
  private final Job job;
  private final Waiter waiter = new Waiter();
  private final Thread thread;
  private boolean alone;
  private long slowestRetry = SLOWEST_RETRY;

  public Worker(SessionPool pool, Access access, String name, Job job) {
    this.pool = pool;
    this.access = access;
    this.job = job;
    thread = MiloRuntime.thread(name, this::keepConnected);
  }

  public void start() {
    thread.start();
  }

  public void wake() {
    waiter.wake();
  }

  private void keepConnected() {
    SessionPool.Server server = pool.reserve(access);
    long retry = FIRST_RETRY;
    try {
      while (!waiter.stopped()) {
        long began = Waiter.now();
        attempt(server);
        retry = Waiter.now() - began > SETTLED ? FIRST_RETRY : Math.min(2 * retry, slowestRetry);
        waiter.sleep(retry);
      }
    } catch (CancellationException e) {
      LOG.debug("{} has stopped", thread.getName());
    } finally {
      pool.release(server);
    }
  }

  private void attempt(SessionPool.Server server) {
    slowestRetry = SLOWEST_RETRY;
    try (Connection connection =
        alone ? Connection.open(access, waiter) : server.connect(access, waiter)) {
      try {
        job.run(connection);
      } catch (UaException e) {
        // Other monitors may have taken all the subscriptions that a session can have.
        alone |= e.getStatusCode().value() == StatusCodes.Bad_TooManySubscriptions;
        // Closing a dead session takes seconds, which the operator should not wait for.
        report(e, Failures.atWork(access, e));
      }
    } catch (UaException | IOException | RuntimeException e) {
      alone = false;
      slowestRetry = Failures.isAboutLogin(e) ? SLOWEST_LOGIN_RETRY : SLOWEST_RETRY;
      report(e, Failures.atOpening(access, e));
    }
  }

  private void report(Exception failure, String reason) {
    if (!waiter.stopped()) {
      LOG.debug("{} failed", thread.getName(), failure);
      job.failed(reason);
    }
  }

  /** Asks the thread to end, without waiting for it. */
  public void stop() {
    waiter.stop();
  }

  @Override
  public void close() {
    stop();
    if (!Thread.currentThread().equals(thread)) {
      try {
        thread.join(LONGEST_STOP);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
