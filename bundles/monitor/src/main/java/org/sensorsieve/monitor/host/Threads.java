package org.sensorsieve.monitor.host;

import java.security.PrivilegedAction;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Makes and ends our threads, which all have names that start with "sensorsieve-". */
public final class Threads {
  private static final long PATIENCE_MILLIS = 10_000;

  private Threads() {}

  /** A thread that keeps alive no class loader of whichever bundle happened to cause it. */
  @SuppressWarnings("removal") // Up to Java 23 a thread otherwise inherits its creator's stack.
  public static Thread create(String name, Runnable work) {
    PrivilegedAction<Thread> make =
        () -> new Thread(null, () -> runAndLetGo(work), "sensorsieve-" + name, 0, false);
    Thread thread = java.security.AccessController.doPrivileged(make);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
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

  /** Waits for a thread that has been told to end. */
  public static void join(Thread thread) {
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (thread.isAlive()) {
      thread.interrupt();
      LoggerFactory.getLogger(Threads.class)
          .warn("{} is still busy, and is left to end", thread.getName());
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Lets a pool finish its tasks for a while, and then interrupts them. */
  static void end(ExecutorService pool, Duration grace) {
    pool.shutdown();
    try {
      if (!pool.awaitTermination(grace.toMillis(), TimeUnit.MILLISECONDS)) {
        pool.shutdownNow();
        pool.awaitTermination(grace.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      pool.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }
}
