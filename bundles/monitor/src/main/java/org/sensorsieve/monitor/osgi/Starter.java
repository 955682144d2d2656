package org.sensorsieve.monitor.osgi;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.live.Monitors;

/**
 * Holds the first monitors back for a moment, until the runtime is configured. File Install
 * delivers a monitor's file before the runtime's, and the monitor would start in the wrong data
 * directory.
 */
final class Starter implements AutoCloseable {
  private final Monitors monitors;
  private final Duration patience;
  private final Map<Object, Map<String, ?>> held = new LinkedHashMap<>();
  private final CountDownLatch open = new CountDownLatch(1);
  private final Thread timer = Threads.create("starter", this::awaitRuntime);

  Starter(Monitors monitors, Duration patience) {
    this.monitors = monitors;
    this.patience = patience;
  }

  synchronized void put(Object id, Map<String, ?> properties) {
    if (open.getCount() == 0) {
      monitors.put(id, properties);
      return;
    }
    held.put(id, properties);
    if (timer.getState() == Thread.State.NEW) {
      timer.start();
    }
  }

  synchronized void remove(Object id) {
    held.remove(id);
    monitors.remove(id);
  }

  /** Starts the monitors that were held back, and all later ones at once. */
  synchronized void release() {
    open.countDown();
    held.forEach(monitors::put);
    held.clear();
  }

  @Override
  public void close() {
    synchronized (this) {
      held.clear();
      open.countDown();
    }
    Threads.join(timer);
  }

  private void awaitRuntime() {
    try {
      if (!open.await(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        release();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
