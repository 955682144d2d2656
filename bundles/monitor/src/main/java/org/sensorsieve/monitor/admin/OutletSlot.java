package org.sensorsieve.monitor.admin;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.control.Outlet;
import org.sensorsieve.api.control.Sink;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One sink's outlet for one monitor, open while the monitor's keys ask for it. */
final class OutletSlot {
  private static final Logger LOG = LoggerFactory.getLogger(OutletSlot.class);

  /**
   * An outlet that blocks holds up the end of its bundle no longer, and is closed on its return.
   */
  private static final long PATIENCE_SECONDS = 5;

  private final String name;
  private final Sink sink;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean ended;
  private @Nullable Outlet outlet;
  private @Nullable Map<String, String> opened;

  OutletSlot(String name, Sink sink) {
    this.name = name;
    this.sink = sink;
  }

  void update(MonitorControl monitor, MonitorStatus status) {
    lock.lock();
    try {
      List<String> warnings = ended ? List.of() : serve(monitor, status);
      if (warnings.isEmpty()) {
        monitor.withdraw("sink " + name);
      } else {
        monitor.warn("sink " + name, String.join(" ", warnings));
      }
    } catch (RuntimeException | LinkageError e) {
      monitor.warn("sink " + name, "The sink \"" + name + "\" fails: " + Wording.cause(e));
    } finally {
      if (ended) {
        close();
      }
      lock.unlock();
    }
  }

  /** Closes it for good. */
  void end() {
    ended = true;
    try {
      if (lock.tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        try {
          close();
        } finally {
          lock.unlock();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<String> serve(MonitorControl monitor, MonitorStatus status) {
    Map<String, String> keys = monitor.settings("");
    boolean named = MonitorSettings.sinks(keys).contains(name) || name.equals(keys.get("source"));
    Map<String, String> wanted = named && !monitor.standby() ? monitor.settings(name) : null;
    if (!Objects.equals(wanted, opened)) {
      close();
      if (wanted != null && status.state() != MonitorState.STOPPED) {
        outlet = sink.open(new AdminView(monitor), wanted);
        opened = wanted;
      }
    }
    if (outlet == null) {
      return List.of();
    }
    outlet.update(status);
    return outlet.warnings();
  }

  private void close() {
    Outlet closing = outlet;
    outlet = null;
    opened = null;
    if (closing != null) {
      try {
        closing.close();
      } catch (RuntimeException | LinkageError e) {
        Wording.log(LOG, "The sink " + name + " failed to close", e);
      }
    }
  }
}
