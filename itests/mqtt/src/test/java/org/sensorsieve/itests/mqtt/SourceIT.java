package org.sensorsieve.itests.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.itests.support.Mosquitto;
import org.sensorsieve.itests.support.Needs;

class SourceIT extends BrokerCase {
  private static final String VALUE = "{\"time\": 1718000000000, \"value\": 1.5}";

  @Test
  void badOversizedAndRetainedPayloadsGiveNoSampleAndTheRestGoOn() throws Exception {
    broker = new Mosquitto(folder);
    try (Peer gateway = new Peer(broker)) {
      gateway.publish("deck/old", VALUE, true);
      connect();
      gateway.publish("deck/odd", "12,5", false);
      gateway.publish("deck/big", "1".repeat(2_000_000), false);
      gateway.publish("deck/a", VALUE, true);
      gateway.publish(
          "deck/b",
          "{\"time\": \"2024-06-10T06:13:20Z\", \"rate\": 100, \"values\": [1, 2]}",
          false);
      gateway.publish("deck/c", "3", false);

      eventually(() -> assertThat(feed.blocks).hasSize(3));
    }
    assertThat(feed.blocks).startsWith("a 1718000000000 [1.5]", "b 1718000000000 [1.0, 2.0]");
    assertThat(feed.blocks.get(2)).matches("c \\d{13} \\[3.0]");
    assertThat(feed.sensors()).containsExactly("a", "b", "c", "old");
    assertThat(feed.counters)
        .containsEntry("payloads_refused", 2L)
        .containsEntry("payloads_retained", 1L);
    assertThat(feed.warnings.values())
        .containsExactlyInAnyOrder(
            "A payload on deck/odd was refused, as it is neither a number nor a JSON object.",
            "A payload on deck/big was refused, as it has 2000000 bytes, and mqtt.max.bytes is 1048576.");
  }

  @Test
  void itWaitsForABrokerAndComesBackAfterEachOutage() throws Exception {
    broker = new Mosquitto(folder);
    broker.close();
    adapter.open("m", keys(), feed);
    for (int outage = 1; outage <= 2; outage++) {
      eventually(() -> assertThat(feed.link).contains("The MQTT broker " + broker.address()));
      broker.start();
      eventually(() -> assertThat(feed.link).isEqualTo("up"));
      try (Peer gateway = new Peer(broker)) {
        gateway.publish("deck/a", VALUE, false);
      }
      int sent = outage;
      eventually(() -> assertThat(feed.blocks).hasSize(sent));
      broker.close();
    }
  }

  @Test
  void discoveryListsTheTagsOrSaysWhyItCannot() throws Exception {
    broker = new Mosquitto(folder);
    try (Peer gateway = new Peer(broker)) {
      gateway.publish(
          "deck/a", "{\"time\": 0, \"rate\": 50, \"unit\": \"g\", \"values\": [1]}", true);
    }

    eventually(
        () ->
            assertThat(adapter.discover(keys(), Duration.ofMillis(300)))
                .containsExactly(Tag.named("a").withRate(50).withUnit("g")));
    broker.close();
    assertThatThrownBy(() -> adapter.discover(keys(), Duration.ZERO))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("refused");
  }

  @Test
  void aWrongPasswordIsNamedAndARightOneNeedsNoRestart() throws Exception {
    run("mosquitto_passwd -b -c users ann horse");
    broker =
        new Mosquitto(folder, "allow_anonymous false", "password_file " + folder.resolve("users"));
    Path password = folder.resolve("password");

    adapter.open("m", keys("user=ann", "password=file:" + password), feed);
    eventually(() -> assertThat(feed.link).contains("mqtt.password: cannot read"));
    Files.writeString(password, "donkey\n");
    eventually(() -> assertThat(feed.link).contains("refuses the login").doesNotContain("donkey"));
    Files.writeString(password, "horse\r\n");
    eventually(() -> assertThat(feed.link).isEqualTo("up"));
  }

  @Test
  void tlsNeedsATrustedBrokerOfTheRightNameAndOurOwnCertificate() throws Exception {
    String request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
    run(
        request
            + " -subj /CN=broker -addext subjectAltName=IP:127.0.0.1 -keyout broker.key -out broker.crt");
    run(request + " -subj /CN=monitor -keyout own.key -out own.crt");
    broker =
        new Mosquitto(
            folder,
            "certfile " + folder.resolve("broker.crt"),
            "keyfile " + folder.resolve("broker.key"),
            "cafile " + folder.resolve("own.crt"),
            "require_certificate true");
    String address = "broker=ssl://127.0.0.1:" + broker.port;
    String trust = "ca=" + folder.resolve("broker.crt");
    String own = "certificate=" + folder.resolve("own.crt");
    String key = "key=" + folder.resolve("own.key");

    assertRefused("TLS fails", address, own, key);
    assertRefused("TLS fails", "broker=ssl://localhost:" + broker.port, trust, own, key);
    assertRefused("The MQTT broker", address, trust);
    assertRefused("mqtt.key", address, trust, own, "key=" + folder.resolve("own.crt"));
    connect(address, trust, own, key);
  }

  private void assertRefused(String words, String... lines) {
    assertThatThrownBy(() -> adapter.discover(keys(lines), Duration.ZERO))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(words);
  }

  private void run(String command) throws Exception {
    String[] words = command.split(" ", -1);
    words[0] = Needs.program(words[0]).toString();
    Process process =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
