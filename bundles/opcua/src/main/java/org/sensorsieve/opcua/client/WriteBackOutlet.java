package org.sensorsieve.opcua.client;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.opcua.session.SessionPool;
import org.sensorsieve.opcua.session.Worker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The write-back of one monitor, which follows the monitor's keys as they change. */
final class WriteBackOutlet implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WriteBackOutlet.class);
  private static final Pattern WRITING =
      Pattern.compile("(?i)(server\\.[^.]+\\.)?(flags|flag\\..+|valid|heartbeat)");

  private final MonitorControl monitor;
  private final SessionPool sessions;
  private final Map<Writer, Worker> workers = new LinkedHashMap<>();
  private final Map<String, String> logged = new ConcurrentHashMap<>();
  private Map<String, String> settings = Map.of();
  private Optional<String> refusal = Optional.empty();
  private boolean closed;

  WriteBackOutlet(MonitorControl monitor, SessionPool sessions) {
    this.monitor = monitor;
    this.sessions = sessions;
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
    refusal.ifPresent(message -> warn("keys", message, true));
    workers.forEach(
        (writer, worker) -> {
          writer.update(status);
          worker.wake();
        });
  }

  private void connect(MonitorStatus status) {
    if (settings.entrySet().stream()
        .noneMatch(key -> WRITING.matcher(key.getKey()).matches() && !key.getValue().isBlank())) {
      return;
    }
    try {
      for (Host host : Host.parseAll(settings, sessions.pki())) {
        if (host.writing().any()) {
          Writer writer =
              new Writer(
                  host,
                  status,
                  new ClientWarnings(
                      host,
                      (topic, message) -> warn(topic, message, !isReadersNews(host, topic)),
                      this::withdraw));
          workers.put(
              writer,
              new Worker(
                  sessions, host.access(), "sensorsieve-" + monitor.name() + "-write", writer));
        }
      }
      workers.values().forEach(Worker::start);
    } catch (IllegalArgumentException e) {
      refusal = Optional.of("Flags are not written: " + e.getMessage());
    }
  }

  /** Where a server is read too, the monitor logs the loss of their one connection. */
  private static boolean isReadersNews(Host host, String topic) {
    return host.reading().any() && topic.equals(host.keys() + Writer.LINK);
  }

  private void warn(String topic, String message, boolean log) {
    monitor.warn("write-back " + topic, message);
    if (!message.equals(logged.put(topic, message)) && log) {
      LOG.warn("{}: {}", monitor.name(), message);
    }
  }

  private void withdraw(String topic) {
    monitor.withdraw("write-back " + topic);
    logged.remove(topic);
  }

  private void disconnect() {
    workers.values().forEach(Worker::stop);
    workers.values().forEach(Worker::close);
    workers.clear();
    List.copyOf(logged.keySet()).forEach(this::withdraw);
    refusal = Optional.empty();
  }

  @Override
  public synchronized void close() {
    closed = true;
    disconnect();
  }
}
