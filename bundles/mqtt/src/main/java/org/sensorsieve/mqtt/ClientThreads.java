package org.sensorsieve.mqtt;

import java.time.Duration;

/**
 * The library runs on these threads alone. On one of the host's it would leave thread-local values
 * behind, which keep this bundle's classes loaded after an update.
 */
final class ClientThreads {
  private ClientThreads() {}

  /** An unstarted daemon thread. */
  static Thread create(String name, Runnable work) {
    Thread thread = new Thread(null, () -> runAndLetGo(work), "sensorsieve-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(ClientThreads.class.getClassLoader());
    return thread;
  }

  /** Felix may keep a thread that has ended, if it raced another to load a class. */
  private static void runAndLetGo(Runnable work) {
    try {
      work.run();
    } finally {
      Thread.currentThread().setContextClassLoader(null);
    }
  }

  /** Runs work on a new thread, and waits for it. */
  static void run(Runnable work) {
    Thread thread = create("mqtt-call", work);
    thread.start();
    join(thread, Duration.ofSeconds(30));
  }

  static void join(Thread thread, Duration patience) {
    try {
      thread.join(patience.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
