package org.sensorsieve.monitor.admin;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.sensorsieve.api.control.Sink;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.Sinks;

/**
 * Gives each {@link Sink} an outlet for every monitor that names it. Outlets follow the keys as
 * each status is delivered, so they run on the threads, and have the mailboxes, of all other sinks.
 */
public final class NamedSinks implements AutoCloseable {
  private static final String MISSING = "missing sinks";

  private final Sinks deliveries;
  private final Map<String, MonitorControl> monitors = new ConcurrentHashMap<>();
  private final List<Registered> sinks = new CopyOnWriteArrayList<>();
  private final VerdictSink rollCall = this::warnOfMissing;

  public NamedSinks(Sinks deliveries) {
    this.deliveries = deliveries;
    deliveries.add(rollCall);
  }

  public void addMonitor(MonitorControl monitor) {
    monitors.put(monitor.name(), monitor);
  }

  public void removeMonitor(MonitorControl monitor) {
    monitors.remove(monitor.name(), monitor);
  }

  public void add(String name, Sink sink) {
    Registered registered = new Registered(name, sink);
    sinks.add(registered);
    deliveries.add(registered);
  }

  /** Closes its outlets before it returns, while the sink's bundle still runs. */
  public void remove(Sink sink) {
    sinks.stream().filter(any -> any.sink.equals(sink)).forEach(this::end);
  }

  @Override
  public void close() {
    deliveries.remove(rollCall);
    sinks.forEach(this::end);
  }

  private void end(Registered registered) {
    sinks.remove(registered);
    deliveries.remove(registered);
    registered.slots.values().forEach(OutletSlot::end);
  }

  private void warnOfMissing(MonitorStatus status) {
    MonitorControl monitor = monitors.get(status.monitor());
    if (monitor == null) {
      return;
    }
    List<String> missing =
        MonitorSettings.sinks(monitor.settings("")).stream()
            .filter(name -> sinks.stream().noneMatch(sink -> sink.name.equals(name)))
            .toList();
    if (missing.isEmpty()) {
      monitor.withdraw(MISSING);
    } else {
      monitor.warn(
          MISSING,
          "The key \"sinks\" names %s, which is not running. Start its bundle."
              .formatted(String.join(", ", missing)));
    }
  }

  private final class Registered implements VerdictSink {
    final String name;
    final Sink sink;
    final Map<String, OutletSlot> slots = new ConcurrentHashMap<>();

    Registered(String name, Sink sink) {
      this.name = name;
      this.sink = sink;
    }

    @Override
    public void update(MonitorStatus status) {
      OutletSlot slot = slots.computeIfAbsent(status.monitor(), any -> new OutletSlot(name, sink));
      MonitorControl monitor = monitors.get(status.monitor());
      // Asked after the slot is in place, so that a removal cannot miss it.
      boolean running = sinks.contains(this);
      if (monitor != null && running) {
        slot.update(monitor, status);
      }
      if (!running || status.state() == MonitorState.STOPPED) {
        slots.remove(status.monitor());
        slot.end();
      }
    }
  }
}
