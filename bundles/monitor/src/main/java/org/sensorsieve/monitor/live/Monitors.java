package org.sensorsieve.monitor.live;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.config.MonitorKeys;
import org.sensorsieve.monitor.config.RuntimeSettings;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Threads;
import org.slf4j.LoggerFactory;

/** Runs one monitor for each configuration, and sees that no two share a name or a folder. */
public final class Monitors implements AutoCloseable {
  /** Makes a monitor known, and returns the way to take that back. */
  @FunctionalInterface
  public interface Registry {
    Runnable register(MonitorControl monitor);
  }

  private record Running(
      String asked, Map<String, String> keys, LiveMonitor monitor, Runnable unregister) {}

  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}_]([\\p{L}\\p{N}_ .-]{0,62}[\\p{L}\\p{N}_-])?");

  private final SharedServices services;
  private final Registry registry;
  private final Map<Object, Running> running = new LinkedHashMap<>();
  private volatile Optional<String> runtimeWarning = Optional.empty();
  private RuntimeSettings runtime = RuntimeSettings.parse(Map.of());

  public Monitors(SharedServices services, Registry registry, Map<String, ?> runtimeProperties) {
    this.services = services;
    this.registry = registry;
    configure(runtimeProperties);
  }

  /** Applies the runtime's configuration; a wrong one leaves the last in force. */
  public synchronized void configure(Map<String, ?> properties) {
    Path before = runtime.dataDirectory();
    try {
      runtime = RuntimeSettings.parse(MonitorKeys.of(properties));
      runtimeWarning = Optional.empty();
    } catch (InputException e) {
      runtimeWarning = Optional.of("org.sensorsieve.runtime is ignored. " + e.getMessage());
      LoggerFactory.getLogger(Monitors.class).warn("{}", runtimeWarning.get());
    }
    services.cpu().allow(runtime.cores());
    if (!runtime.dataDirectory().equals(before)) {
      List.copyOf(running.keySet()).forEach(this::restart);
    }
  }

  /** Starts the monitor of a configuration, or applies a change to it. */
  public synchronized void put(Object id, Map<String, ?> properties) {
    Map<String, String> keys = MonitorKeys.of(properties);
    String asked =
        keys.getOrDefault("name", "").isEmpty()
            ? nameOfFile(properties)
            : keys.getOrDefault("name", "");
    Running old = running.get(id);
    if (old != null && old.asked().equals(asked) && !old.monitor().refused()) {
      old.monitor().configure(keys);
      running.put(id, new Running(asked, keys, old.monitor(), old.unregister()));
      return;
    }
    stop(id);
    start(id, asked, keys);
    if (old != null) {
      offer(old.monitor().name());
    }
  }

  public synchronized void remove(Object id) {
    Running old = running.get(id);
    if (old != null) {
      stop(id);
      offer(old.monitor().name());
    }
  }

  @Override
  public synchronized void close() {
    List.copyOf(running.keySet()).forEach(this::stop);
  }

  private static String nameOfFile(Map<String, ?> properties) {
    String pid = String.valueOf(properties.get("service.pid"));
    if (pid.contains("~")) {
      return pid.substring(pid.indexOf('~') + 1);
    }
    String file = String.valueOf(properties.get("felix.fileinstall.filename"));
    return file.matches(".*monitor-.+\\.\\w+")
        ? file.replaceFirst(".*?org\\.sensorsieve\\.monitor-(.+)\\.\\w+", "$1")
        : "monitor";
  }

  /** Gives a name that has come free to a monitor that was refused it. */
  private void offer(String name) {
    if (!taken(name)) {
      running.entrySet().stream()
          .filter(entry -> entry.getValue().asked().equalsIgnoreCase(name))
          .map(Map.Entry::getKey)
          .findFirst()
          .ifPresent(this::restart);
    }
  }

  /** On a thread of its own, as a monitor's threads cannot wait for their own end. */
  private synchronized void restart(Object id, LiveMonitor asking) {
    Running now = running.get(id);
    if (now != null && now.monitor().equals(asking)) {
      restart(id);
    }
  }

  private void restart(Object id) {
    Running old = Objects.requireNonNull(running.get(id));
    stop(id);
    start(id, old.asked(), old.keys());
  }

  private void start(Object id, String asked, Map<String, String> keys) {
    boolean legal = NAME.matcher(asked).matches();
    Optional<String> barred = Optional.empty();
    if (!legal) {
      barred =
          Optional.of(
              "The key \"name\" is \""
                  + asked
                  + "\", but must be up to 64 letters, digits, spaces, dots, dashes and underscores.");
    } else if (taken(asked)) {
      barred = Optional.of("The key \"name\" is \"" + asked + "\", which another monitor has.");
    }
    String name = asked;
    for (int n = 1; barred.isPresent() && (n == 1 || taken(name)); n++) {
      name = "misnamed-" + n;
    }
    LiveMonitor monitor =
        new LiveMonitor(
            name,
            new MonitorFolder(runtime.dataDirectory().resolve(name), services.time(), barred),
            services,
            keys,
            () -> runtimeWarning,
            asking -> Threads.create("restart", () -> restart(id, asking)).start());
    running.put(id, new Running(asked, keys, monitor, registry.register(monitor)));
    monitor.start();
  }

  private void stop(Object id) {
    Running old = running.remove(id);
    if (old != null) {
      old.monitor().stop();
      old.unregister().run();
    }
  }

  private boolean taken(String name) {
    return running.values().stream()
        .anyMatch(other -> other.monitor().name().equalsIgnoreCase(name));
  }
}
