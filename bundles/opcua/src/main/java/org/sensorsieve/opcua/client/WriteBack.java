package org.sensorsieve.opcua.client;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.internal.control.MonitorControl;
import org.sensorsieve.opcua.pki.PkiHome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the verdicts of every monitor that has write-back keys, whatever its source. */
@Component(service = VerdictSink.class, immediate = true)
public final class WriteBack implements VerdictSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WriteBack.class);
  private static final Pattern WRITING =
      Pattern.compile("(?i)(server\\.[^.]+\\.)?(flags|flag\\..+|valid|heartbeat)");

  private record Outlet(MonitorControl monitor, Writer writer, Link link) {}

  private final Path pki;
  private final List<Outlet> outlets = new CopyOnWriteArrayList<>();

  @Activate
  public WriteBack(@Reference PkiHome home) {
    pki = home.client();
  }

  /** Starts to write for a monitor. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addMonitor(MonitorControl monitor) {
    Map<String, String> settings = monitor.settings("opcua.");
    if (settings.entrySet().stream()
        .noneMatch(key -> WRITING.matcher(key.getKey()).matches() && !key.getValue().isBlank())) {
      return;
    }
    Consumer<String> warn = message -> LOG.warn("{}: {}", monitor.name(), message);
    try {
      for (Host host : Host.parseAll(settings, pki)) {
        if (host.writing().any()) {
          Writer writer = new Writer(host, monitor.status(), warn);
          Link link = new Link(host, "sensorsieve-" + monitor.name() + "-write", writer);
          outlets.add(new Outlet(monitor, writer, link));
          link.start();
        }
      }
    } catch (IllegalArgumentException e) {
      warn.accept("flags are not written: " + e.getMessage());
    }
  }

  /** Stops writing for a monitor. */
  public void removeMonitor(MonitorControl monitor) {
    close(outlets.stream().filter(outlet -> outlet.monitor().equals(monitor)).toList());
  }

  @Override
  public void update(MonitorStatus status) {
    for (Outlet outlet : outlets) {
      if (outlet.monitor().name().equals(status.monitor())) {
        outlet.writer().update(status);
        outlet.link().wake();
      }
    }
  }

  @Deactivate
  @Override
  public void close() {
    close(List.copyOf(outlets));
  }

  private void close(List<Outlet> leaving) {
    outlets.removeAll(leaving);
    leaving.forEach(outlet -> outlet.link().stop());
    leaving.forEach(outlet -> outlet.link().close());
  }
}
