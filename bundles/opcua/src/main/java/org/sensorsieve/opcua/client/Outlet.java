package org.sensorsieve.opcua.client;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.control.MonitorControl;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The write-back of one monitor, which follows the monitor's keys as they change. */
final class Outlet implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outlet.class);
  private static final Pattern WRITING =
      Pattern.compile("(?i)(server\\.[^.]+\\.)?(flags|flag\\..+|valid|heartbeat)");

  private final MonitorControl monitor;
  private final Path pki;
  private final Map<Writer, Link> links = new LinkedHashMap<>();
  private final Map<String, String> logged = new ConcurrentHashMap<>();
  private Map<String, String> settings = Map.of();
  private Optional<String> refusal = Optional.empty();
  private boolean closed;

  Outlet(MonitorControl monitor, Path pki) {
    this.monitor = monitor;
    this.pki = pki;
  }

  MonitorControl monitor() {
    return monitor;
  }

  /** Waits only when the keys have changed, for the old sessions to end. */
  synchronized void update(MonitorStatus status) {
    Map<String, String> present = monitor.settings("opcua.");
    if (!closed && !present.equals(settings)) {
      disconnect();
      settings = Map.copyOf(present);
      connect(status);
    }
    refusal.ifPresent(message -> warn("keys", message));
    links.forEach(
        (writer, link) -> {
          writer.update(status);
          link.wake();
        });
  }

  private void connect(MonitorStatus status) {
    if (settings.entrySet().stream()
        .noneMatch(key -> WRITING.matcher(key.getKey()).matches() && !key.getValue().isBlank())) {
      return;
    }
    try {
      for (Host host : Host.parseAll(settings, pki)) {
        if (host.writing().any()) {
          Writer writer = new Writer(host, status, new Warnings(host, this::warn));
          links.put(writer, new Link(host, "sensorsieve-" + monitor.name() + "-write", writer));
        }
      }
      links.values().forEach(Link::start);
    } catch (IllegalArgumentException e) {
      refusal = Optional.of("Flags are not written: " + e.getMessage());
    }
  }

  private void warn(String topic, String message) {
    monitor.warn("write-back " + topic, message);
    if (!message.equals(logged.put(topic, message))) {
      LOG.warn("{}: {}", monitor.name(), message);
    }
  }

  private void disconnect() {
    links.values().forEach(Link::stop);
    links.values().forEach(Link::close);
    links.clear();
    logged.clear();
    refusal = Optional.empty();
  }

  @Override
  public synchronized void close() {
    closed = true;
    disconnect();
  }
}
