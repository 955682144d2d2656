package org.sensorsieve.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.source.Tag;

class MqttKeysTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          broker=                         | "mqtt.broker" is missing
          broker=localhost:1883           | tcp://HOST:PORT
          broker=ws://localhost           | tcp://HOST:PORT
          broker=tcp://localhost:70000    | port from 1 to 65535
          broker=tcp://ann:secret@host    | must hold no login
          ca=ca.crt                       | ssl://HOST:PORT
          broker=ssl://host key=own.key   | "mqtt.certificate" is missing
          user=ann password=secret        | file:PATH or env:VARIABLE
          password=env:X                  | "mqtt.user" is missing
          topic=deck/#                    | {sensor}
          topic=deck/{sensor}/#           | no wildcard but +
          topic=spBv1.0/plant/DDATA/#     | births and deaths
          topic=spBv1.0/# rebirth=yes     | true or false
          topic=spBv1.0/# name=fixed      | {metric}
          rebirth=true                    | is for Sparkplug B
          max.bytes=1MB                   | a whole number
          topics=x                        | "mqtt.topics" is unknown
          flags=flags                     | {sensor}
          flags=flags/+/{sensor}          | no wildcard
          flags=deck/{sensor}             | apart from the topics of the samples
          state=deck/state                | apart from those of the samples
          """)
  void aWrongKeyIsNamedAndNoPasswordIsShown(String change, String words) {
    assertThatThrownBy(
            () -> {
              MqttKeys keys = keys(change);
              Broker.of(keys);
              new SubscriptionReader(keys, new Heard(), true);
              FlagTopics.of(keys, "m");
            })
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @CsvSource({
    "mqtt://broker_1, tcp://broker_1:1883",
    "MQTTS://a.example/, ssl://a.example:8883",
    "tcp://[::1]:11883, tcp://[::1]:11883"
  })
  void anAddressHasItsUsualPort(String given, String meant) {
    assertThat(Broker.of(keys("broker=" + given))).hasToString(meant);
  }

  @ParameterizedTest
  @CsvSource({
    "deck/{sensor}, deck/+, deck/S 1, S 1",
    "a.b/+/acc_{sensor}/z, a.b/+/+/z, a.b/gate/acc_7/z, 7",
    "{sensor}/raw/{sensor}, +/raw/+, n4/raw/x, n4.x"
  })
  void aTopicNamesItsSensor(String template, String filter, String topic, String sensor) {
    DiscoveredSensors roster = new DiscoveredSensors(new Heard(), "*", () -> 0);
    PayloadFormat dialect = new PlainTopics(new MqttKeys(Map.of("topic", template)), roster);

    dialect.read(topic, "1".getBytes(UTF_8), true);
    dialect.read("other/" + topic, "1".getBytes(UTF_8), true);

    assertThat(dialect.filter()).isEqualTo(filter);
    assertThat(roster.tags()).containsExactly(Tag.named(sensor));
  }

  @Test
  void aSensorsNameCannotMakeAWildcardOfItsFlagsTopic() {
    assertThat(FlagTopics.of(keys("state="), "m").flag("Z+ #1 5% ü/$1"))
        .isEqualTo("flags/Z%2B %231 5%25 ü/$1");
  }

  private static MqttKeys keys(String change) {
    Map<String, String> keys =
        new HashMap<>(
            Map.of(
                "broker", "tcp://127.0.0.1", "topic", "deck/{sensor}", "flags", "flags/{sensor}"));
    for (String pair : change.split(" ", -1)) {
      keys.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    return new MqttKeys(keys);
  }
}
