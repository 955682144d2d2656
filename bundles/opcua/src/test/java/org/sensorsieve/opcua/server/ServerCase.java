package org.sensorsieve.opcua.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.opcua.Fixtures;
import org.sensorsieve.opcua.ScriptedMonitor;

/** Our server with one scripted monitor, and clients for it. */
abstract class ServerCase {
  static final int NS = 2;
  static final String PASSWORD = "correct horse";

  @TempDir Path directory;
  final int port = Fixtures.freePort();
  final String url = "opc.tcp://127.0.0.1:" + port;
  final List<OpcUaClient> clients = new ArrayList<>();
  Duration stale = Duration.ofMinutes(10);
  FaultServer server;
  ScriptedMonitor monitor;

  void launch(Map<String, String> more, String... sensors) throws IOException {
    Map<String, Object> keys = new HashMap<>(more);
    keys.put("port", port);
    keys.put("service.pid", "org.sensorsieve.opcua.server");
    keys.put("users", "ann=file:" + Files.writeString(directory.resolve("password"), PASSWORD));
    server = new FaultServer(ServerSettings.parse(keys, directory.resolve("server")), stale);
    monitor = new ScriptedMonitor("bridge", Map.of(), server, sensors);
    server.addMonitor(monitor.control());
    monitor.report();
  }

  void start(String... sensors) throws IOException {
    launch(Map.of(), sensors);
    endpoints();
  }

  List<EndpointDescription> endpoints() {
    return eventually()
        .ignoreExceptions()
        .until(
            () -> DiscoveryClient.getEndpoints(url).get(5, TimeUnit.SECONDS),
            found -> !found.isEmpty());
  }

  OpcUaClient connect(MessageSecurityMode mode, Consumer<OpcUaClientConfigBuilder> configure)
      throws UaException {
    OpcUaClient client =
        OpcUaClient.create(
            url,
            offered ->
                offered.stream().filter(endpoint -> endpoint.getSecurityMode() == mode).findFirst(),
            transport -> {},
            configure);
    clients.add(client);
    return client.connect();
  }

  OpcUaClient anonymous() throws UaException {
    return connect(MessageSecurityMode.None, config -> {});
  }

  OpcUaClient login(String user, String password) throws UaException {
    return connect(
        MessageSecurityMode.None,
        config -> config.setIdentityProvider(new UsernameProvider(user, password)));
  }

  static NodeId id(String text) {
    return new NodeId(NS, text);
  }

  static DataValue read(OpcUaClient client, String node) throws UaException {
    return client.readValue(0, TimestampsToReturn.Both, id(node));
  }

  static void awaitValue(OpcUaClient client, String node, Object value, long status) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(read(client, node))
                    .as(node)
                    .returns(new StatusCode(status), DataValue::statusCode)
                    .returns(value, read -> read.value().value()));
  }

  @AfterEach
  void stop() {
    clients.forEach(client -> client.disconnectAsync().exceptionally(failure -> client).join());
    if (server != null) {
      server.close();
    }
  }
}
