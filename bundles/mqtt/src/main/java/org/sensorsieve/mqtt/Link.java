package org.sensorsieve.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Keeps one connection to a broker on a thread of its own, and makes it again when it ends. */
final class Link implements AutoCloseable {
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration LONGEST_RETRY = Duration.ofSeconds(5);

  /** How often a user gets a turn without being woken. */
  private static final Duration TURN = Duration.ofMillis(250);

  /** How long last words may take before the connection is cut, and the will speaks instead. */
  private static final Duration FAREWELL = Duration.ofSeconds(3);

  /** What is done with the connection. All calls come on the link's thread. */
  interface User {
    /** Asked before each connection. */
    default Optional<Mqtt3Publish> will() {
      return Optional.empty();
    }

    void begin(BrokerSession session) throws IOException, InterruptedException;

    void turn(BrokerSession session) throws IOException, InterruptedException;

    /** The link is being closed, and is still up. */
    default void end(BrokerSession session) throws IOException, InterruptedException {}

    /** With a sentence for the operator. */
    void lost(String reason);
  }

  private final String role;
  private final Broker broker;
  private final User user;
  private final Thread thread;
  private final Semaphore news = new Semaphore(0);
  private volatile boolean closed;
  private volatile boolean up;

  Link(String monitor, String role, Broker broker, User user) {
    this.role = role;
    this.broker = broker;
    this.user = user;
    thread = ClientThreads.create(monitor + "-mqtt-" + role, this::run);
  }

  void start() {
    thread.start();
  }

  /** Gives the user a turn soon. */
  void wake() {
    if (news.availablePermits() == 0) {
      news.release();
    }
  }

  @Override
  public void close() {
    closed = true;
    news.release();
    if (up) {
      ClientThreads.join(thread, FAREWELL);
    }
    thread.interrupt();
    ClientThreads.join(thread, FAREWELL);
  }

  private void run() {
    Duration retry = FIRST_RETRY;
    try {
      while (!closed) {
        long began = System.nanoTime();
        try {
          serve();
        } catch (IOException | RuntimeException e) {
          user.lost("The MQTT broker " + broker + ": " + BrokerSession.explain(e) + ".");
        }
        // A broker that drops each connection at once is not tried any faster than one that is
        // down.
        boolean lasted = System.nanoTime() - began > LONGEST_RETRY.toNanos();
        retry = lasted ? FIRST_RETRY : retry.multipliedBy(2);
        retry = retry.compareTo(LONGEST_RETRY) > 0 ? LONGEST_RETRY : retry;
        if (!closed) {
          Thread.sleep(retry.toMillis());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve() throws IOException, InterruptedException {
    try (BrokerSession session = new BrokerSession(broker.client(role), thread.getName() + "-io")) {
      session.connect(user.will());
      up = true;
      user.begin(session);
      while (!closed) {
        session.check();
        user.turn(session);
        news.tryAcquire(TURN.toMillis(), TimeUnit.MILLISECONDS);
      }
      user.end(session);
      session.disconnect();
    } finally {
      up = false;
    }
  }
}
