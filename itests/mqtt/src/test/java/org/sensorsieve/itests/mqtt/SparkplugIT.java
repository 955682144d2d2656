package org.sensorsieve.itests.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.itests.support.Checkout;
import org.sensorsieve.itests.support.Mosquitto;
import org.sensorsieve.itests.support.Needs;

/** Against an edge node on the npm package sparkplug-client. */
class SparkplugIT extends BrokerCase {
  private static final String TOPIC = "topic=spBv1.0/plant/#";

  private Process node;

  @AfterEach
  void endTheNode() {
    if (node != null) {
      node.destroyForcibly();
    }
  }

  @Test
  void birthsAliasesAndDeathsAreFollowed() throws Exception {
    broker = new Mosquitto(folder);
    connect(TOPIC);
    startNode();
    tell("data 21.25");

    eventually(
        () ->
            assertThat(feed.blocks)
                .containsExactly(
                    "pier/Battery 1718000000000 [3.6]",
                    "pier/deck/T1 1718000000000 [20.5]",
                    "pier/deck/Tilt 1718000000000 [-7.0]",
                    "pier/deck/T1 1718000001000 [21.25]"));
    assertThat(feed.declarations.get(feed.declarations.size() - 1))
        .contains(Tag.named("pier/deck/T1").withUnit("°C"));
    tell("death");
    eventually(() -> assertThat(feed.bad).containsOnlyKeys("pier/deck/T1", "pier/deck/Tilt"));
    tell("birth");
    eventually(() -> assertThat(feed.bad).isEmpty());
    node.getOutputStream().close();
    eventually(
        () ->
            assertThat(feed.bad.values()).hasSize(3).containsOnly("Its Sparkplug node is offline"));
    assertThat(feed.counters)
        .containsEntry("payloads_refused", 0L)
        .doesNotContainKey("sequence_gaps");
  }

  @Test
  void aNodeThatWasBornEarlierIsAskedAgainOnlyIfTheKeysSaySo() throws Exception {
    broker = new Mosquitto(folder);
    try (Peer screen = new Peer(broker).subscribe("spBv1.0/#")) {
      startNode();
      eventually(() -> assertThat(screen.latest).containsKey("spBv1.0/plant/DBIRTH/pier/deck"));
      Subscription silent = connect(TOPIC);
      tell("data 1");
      eventually(() -> assertThat(feed.warnings.toString()).contains("mqtt.rebirth = true"));
      silent.close();
      assertThat(screen.latest).doesNotContainKey("spBv1.0/plant/NCMD/pier");
    }

    connect(TOPIC, "rebirth=true", "name={metric}", "sensors=T*");
    tell("data 2");
    eventually(() -> assertThat(feed.sensors()).containsExactly("T1", "Tilt"));
    tell("data 3");

    eventually(() -> assertThat(feed.blocks).endsWith("T1 1718000001000 [3.0]"));
    assertThat(feed.warnings).isEmpty();
  }

  private void startNode() throws IOException {
    node =
        new ProcessBuilder(Needs.node("mqtt").toString(), "test/edge-node.js", broker.address())
            .directory(Checkout.root().resolve("itests/mqtt").toFile())
            .redirectError(folder.resolve("node.log").toFile())
            .start();
    assertThat(node.inputReader(UTF_8).lines().anyMatch("born"::equals))
        .as("The node is born")
        .isTrue();
  }

  private void tell(String line) throws IOException {
    node.outputWriter(UTF_8).append(line).append('\n').flush();
  }
}
