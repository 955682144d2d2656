package org.sensorsieve.lab.plant;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.LiveFaults;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.sensorsieve.lib.milo.ReleasingTransport;

/**
 * Plays a recording on an unencrypted OPC UA server on loopback. In the namespace {@value
 * #NAMESPACE}, the sensors are {@code Bridge/<name>}; {@code Flags/<name>} (Boolean) and {@code
 * Flags/Heartbeat} (UInt32) are writable. Thread-safe.
 */
public final class Plant implements AutoCloseable {
  public static final String NAMESPACE = "urn:sensorsieve:plant";

  private static final String HOST = "127.0.0.1";

  private final String endpoint;
  private final LiveFaults faults;
  private final Deliveries deliveries;
  private final OpcUaServer server;
  private final Tags tags;
  private final Thread player;
  private final AtomicBoolean closed = new AtomicBoolean();
  private final CompletableFuture<Boolean> played = new CompletableFuture<>();

  private Plant(Recording recording, PlantOptions options) throws InterruptedException {
    int port = claim(options.port());
    endpoint = "opc.tcp://" + HOST + ":" + port;
    SlowTags slow = SlowTags.of(recording);
    deliveries = new Deliveries(recording.sensors().size(), recording.rate(), slow, options);
    faults = new LiveFaults(recording.sensors(), 1);
    server = server(port);
    tags = new Tags(server, recording, options.block(), deliveries);
    tags.startup();
    Player playing = new Player(recording, options, faults, tags, deliveries);
    player = MiloRuntime.thread("sensorsieve-plant", () -> play(playing));
    try {
      server.startup().get();
    } catch (ExecutionException e) {
      tags.shutdown();
      server.shutdown().join();
      throw taken(port, e);
    }
  }

  /** Starts serving. A port that is taken throws {@link InputException}. */
  public static Plant start(Recording recording, PlantOptions options) {
    Plant plant = MiloRuntime.call(() -> new Plant(recording, options));
    plant.player.start();
    return plant;
  }

  /** Starts serving a bridge without end. */
  public static Plant start(Bridge bridge, long seed, PlantOptions options) {
    return start(bridge.recording(Double.POSITIVE_INFINITY, seed), options);
  }

  public String endpoint() {
    return endpoint;
  }

  /** Breaks and mends sensors, from the next sample on. */
  public LiveFaults faults() {
    return faults;
  }

  /** What was last written to a sensor's flag tag. */
  public Optional<Boolean> flag(String sensor) {
    return tags.written(sensor).map(Boolean.class::cast);
  }

  /** What was last written to the heartbeat tag. */
  public Optional<Long> heartbeat() {
    return tags.written(Tags.HEARTBEAT).map(value -> ((Number) value).longValue());
  }

  /** The samples so far, each summed over all sensors. */
  public Traffic traffic() {
    return deliveries.traffic();
  }

  /**
   * A count of samples.
   *
   * @param produced by the sensors, the backlog included
   * @param sent to subscribers of every sample
   * @param lost because such a subscriber fell too far behind
   */
  public record Traffic(long produced, long sent, long lost) {}

  /** Waits until the recording is played and sent, or the plant closed; throws what ended it. */
  public void awaitEnd() {
    try {
      played.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    MiloRuntime.call(
        () -> {
          player.interrupt();
          player.join();
          if (!closed.getAndSet(true)) {
            server.shutdown().get();
            tags.shutdown();
          }
          return true;
        });
  }

  private void play(Player playing) {
    try {
      playing.play();
      played.complete(true);
    } catch (CancellationException e) {
      played.complete(false);
    } catch (RuntimeException e) {
      played.completeExceptionally(e);
    } finally {
      // Has an effect only while an Error passes.
      played.completeExceptionally(new IllegalStateException("The plant stopped unexpectedly"));
    }
  }

  private static OpcUaServer server(int port) {
    EndpointConfig endpoint =
        EndpointConfig.newBuilder()
            .setBindAddress(HOST)
            .setHostname(HOST)
            .setBindPort(port)
            .build();
    OpcUaServerConfig config =
        OpcUaServerConfig.builder()
            .setApplicationName(LocalizedText.english("SensorSieve plant"))
            .setApplicationUri(NAMESPACE + ":server")
            .setProductUri(NAMESPACE + ":server")
            .setCertificateManager(new DefaultCertificateManager(new MemoryCertificateQuarantine()))
            .setEndpoints(Set.of(endpoint))
            .build();
    return new OpcUaServer(config, profile -> new ReleasingTransport());
  }

  /** Milo cannot pick a free port itself, and reports a taken one only in its log. */
  private static int claim(int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw taken(port, e);
    }
  }

  private static InputException taken(int port, Exception cause) {
    return new InputException(
        "The plant cannot listen on port %d (%s). Choose another port."
            .formatted(port, cause.getMessage()),
        cause);
  }
}
