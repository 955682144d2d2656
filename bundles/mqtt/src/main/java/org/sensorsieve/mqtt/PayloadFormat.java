package org.sensorsieve.mqtt;

import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.util.List;

/** A way to put samples into topics and payloads. Calls never overlap. */
interface PayloadFormat {
  /** What to subscribe to. */
  String filter();

  /**
   * Hands on what a message holds, or throws {@link BadPayload}.
   *
   * @param fresh false for a message that the broker had retained: it may name a sensor, no more
   */
  void read(String topic, byte[] payload, boolean fresh);

  /** A new connection begins, and any message may have been missed. */
  default void forget() {}

  /** What is to be published now. */
  default List<Mqtt3Publish> requests() {
    return List.of();
  }
}
