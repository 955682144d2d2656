package org.sensorsieve.opcua.server;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.sensorsieve.opcua.pki.PkiHome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server with the fault tags and alarms of every monitor. One thread of its own starts it,
 * updates it and stops it, so that neither the host's threads nor a monitor's ever call Milo.
 */
@Component(
    service = VerdictSink.class,
    immediate = true,
    configurationPid = "org.sensorsieve.opcua.server",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = ServerConfig.class)
public final class FaultServer implements VerdictSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FaultServer.class);
  private static final Duration RETRY = Duration.ofSeconds(3);

  /** The longest wait for news, and the wait while values are held for their sampling interval. */
  private static final long IDLE_MILLIS = 500;

  private static final long SAMPLING_MILLIS = 50;

  /** A monitor reports every second; after this silence its verdicts are stale. */
  private static final Duration STALE = Duration.ofSeconds(15);

  /** A stopped monitor keeps its nodes this long, so that subscriptions outlast an update. */
  private static final Duration FORGOTTEN = Duration.ofHours(1);

  private record Report(MonitorStatus status, long received) {}

  private final ServerSettings settings;
  private final Duration stale;
  private final Map<String, Report> arrived = new ConcurrentHashMap<>();
  private final List<MonitorControl> controls = new CopyOnWriteArrayList<>();
  private final Semaphore news = new Semaphore(0);
  private final Thread thread;
  private volatile boolean closed;

  /** The server listens a moment later, or as soon as its port is free. */
  @Activate
  public FaultServer(@Reference PkiHome home, Map<String, Object> properties) {
    this(ServerSettings.parse(properties, home.server()), STALE);
  }

  FaultServer(ServerSettings settings, Duration stale) {
    this.settings = settings;
    this.stale = stale;
    thread = MiloRuntime.thread("sensorsieve-opcua-server", this::run);
    thread.start();
  }

  /** Makes a monitor's alarms available. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addMonitor(MonitorControl monitor) {
    controls.add(monitor);
  }

  public void removeMonitor(MonitorControl monitor) {
    controls.remove(monitor);
  }

  @Override
  public void update(MonitorStatus status) {
    arrived.put(status.monitor(), new Report(status, System.nanoTime()));
    news.release();
  }

  private void run() {
    String complaint = "";
    while (!closed) {
      try {
        serve();
      } catch (Exception e) {
        if (!e.toString().equals(complaint)) {
          complaint = e.toString();
          LOG.error(
              "The OPC UA server cannot run at {} and keeps trying: {}", settings.url(), complaint);
          LOG.debug("The cause", e);
        }
        long end = System.nanoTime() + RETRY.toNanos();
        while (!closed && System.nanoTime() - end < 0) {
          awaitNews(IDLE_MILLIS);
        }
      }
    }
  }

  private void serve() throws Exception {
    // Milo only logs a failure to bind, at length and after building its whole address space.
    new ServerSocket(settings.port(), 1, InetAddress.getByName(settings.host())).close();
    OpcUaServer server = Servers.create(settings);
    try {
      Board board = new Board(server, this::control);
      Map<String, Report> shown = new HashMap<>();
      refresh(board, shown);
      ServiceLevel.publish(server, controls);
      server.startup().get();
      LOG.info("The OPC UA server listens at {}", settings.url());
      while (!closed) {
        awaitNews(board.sample() ? SAMPLING_MILLIS : IDLE_MILLIS);
        refresh(board, shown);
        ServiceLevel.publish(server, controls);
      }
    } finally {
      server.shutdown().get();
    }
  }

  private void refresh(Board board, Map<String, Report> shown) {
    for (String monitor : List.copyOf(arrived.keySet())) {
      Report report = Objects.requireNonNull(arrived.remove(monitor));
      shown.put(monitor, report);
      try {
        board.show(report.status());
      } catch (RuntimeException e) {
        LOG.warn("Cannot show the monitor {} over OPC UA", monitor, e);
      }
    }
    for (Report report : List.copyOf(shown.values())) {
      String monitor = report.status().monitor();
      long silence = System.nanoTime() - report.received();
      if (silence > FORGOTTEN.toNanos()) {
        shown.remove(monitor);
        board.remove(monitor);
      } else if (silence > stale.toNanos() && report.status().state() != MonitorState.STOPPED) {
        board.lose(monitor, "The monitor has stopped reporting.");
      }
    }
  }

  private Optional<MonitorControl> control(String monitor) {
    return controls.stream().filter(control -> control.name().equals(monitor)).findFirst();
  }

  private void awaitNews(long millis) {
    try {
      if (news.tryAcquire(millis, TimeUnit.MILLISECONDS)) {
        news.drainPermits();
      }
    } catch (InterruptedException e) {
      closed = true;
    }
  }

  @Deactivate
  @Override
  public void close() {
    closed = true;
    news.release();
    try {
      thread.join(60_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
