package org.sensorsieve.opcua.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.X509IdentityProvider;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.login.Passwords;
import org.sensorsieve.opcua.Fixtures;
import org.sensorsieve.opcua.pki.Credential;
import org.sensorsieve.opcua.pki.Pki;

class ServerSecurityTest extends ServerCase {
  @ParameterizedTest
  @CsvSource({
    "'', '', true",
    "::1, auto, true",
    "0.0.0.0, '', false",
    "0.0.0.0, none, true",
    "'', encrypt, false"
  })
  void onlyLoopbackIsOpenUnlessTheKeySaysOtherwise(String host, String security, boolean open) {
    ServerSettings settings =
        ServerSettings.parse(
            Map.of("host", host, "hostname", "localhost", "security", security), directory);
    assertThat(settings.open()).isEqualTo(open);
    assertThat(settings.host().equals("127.0.0.1")).isEqualTo(host.isEmpty());
  }

  @ParameterizedTest
  @CsvSource({"port, 0", "users, ann=hunter2", "users, hunter2", "securty, none"})
  void aWrongKeyIsRefusedByName(String key, String value) {
    assertThatThrownBy(() -> ServerSettings.parse(Map.of(key, value), directory))
        .hasMessageStartingWith("org.sensorsieve.opcua.server: " + key)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void anEncryptedServerAdmitsAClientAndAUserOnceTheirCertificatesAreTrusted() throws Exception {
    launch(Map.of("security", "encrypt"), "A");
    List<EndpointDescription> offered = endpoints();
    assertThat(offered)
        .allMatch(endpoint -> endpoint.getSecurityMode() == MessageSecurityMode.SignAndEncrypt);
    EndpointDescription first = offered.get(0);
    EndpointDescription unencrypted =
        new EndpointDescription(
            url,
            first.getServer(),
            first.getServerCertificate(),
            MessageSecurityMode.None,
            SecurityPolicy.None.getUri(),
            first.getUserIdentityTokens(),
            first.getTransportProfileUri(),
            ubyte(0));
    clients.add(OpcUaClient.create(OpcUaClientConfig.builder().setEndpoint(unencrypted).build()));
    assertThatThrownBy(clients.get(0)::connect).isInstanceOf(UaException.class);

    Credential own = new Pki(directory.resolve("client")).own("client", List.of("localhost"));
    Consumer<OpcUaClientConfigBuilder> client =
        config ->
            config
                .setApplicationUri(own.applicationUri())
                .setKeyPair(own.keyPair())
                .setCertificate(own.certificate())
                .setCertificateChain(new X509Certificate[] {own.certificate()});
    Consumer<OpcUaClientConfigBuilder> user =
        client.andThen(
            config ->
                config.setIdentityProvider(new X509IdentityProvider(own.certificate(), own.key())));
    MessageSecurityMode mode = MessageSecurityMode.SignAndEncrypt;
    Path pki = directory.resolve("server");

    assertThatThrownBy(() -> connect(mode, client))
        .hasMessageContaining("Bad_SecurityChecksFailed");
    Fixtures.trustRejected(pki, "trusted");
    awaitValue(connect(mode, client), "bridge/State", "waiting", StatusCodes.Good);
    assertThatThrownBy(() -> connect(mode, user)).isInstanceOf(UaException.class);
    Fixtures.trustRejected(pki, "users");
    awaitValue(connect(mode, user), "bridge/State", "waiting", StatusCodes.Good);
  }

  @Test
  void aWrongPasswordIsRefusedAndNobodyCanWriteATag() throws Exception {
    start("A");
    assertThatThrownBy(() -> login("ann", "guess")).isInstanceOf(UaException.class);
    assertThatThrownBy(() -> login("bob", PASSWORD)).isInstanceOf(UaException.class);
    DataValue yes = DataValue.valueOnly(new Variant(true));
    for (OpcUaClient client : List.of(anonymous(), login("ann", PASSWORD))) {
      assertThat(
              client.writeValues(
                  List.of(id("bridge/A/Fault"), NodeIds.Server_ServerDiagnostics_EnabledFlag),
                  List.of(yes, yes)))
          .hasSize(2)
          .allMatch(StatusCode::isBad);
    }
  }

  @Test
  void aHashedPasswordLogsInUntilItsUserHasBeenGuessedAtTooOften() throws Exception {
    Path file = directory.resolve("password");
    start("A");
    String hash = Passwords.hash("other horse", 10, new Random(1));
    Files.writeString(file, "ann = " + hash + "\n");
    awaitValue(login("ann", "other horse"), "bridge/State", "waiting", StatusCodes.Good);

    eventually()
        .untilAsserted(
            () -> {
              assertThatThrownBy(() -> login("ann", hash)).isInstanceOf(UaException.class);
              assertThatThrownBy(() -> login("ann", "other horse")).isInstanceOf(UaException.class);
            });
    awaitValue(anonymous(), "bridge/State", "waiting", StatusCodes.Good);
  }
}
