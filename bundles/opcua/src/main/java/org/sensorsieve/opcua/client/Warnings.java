package org.sensorsieve.opcua.client;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Passes on what the integrator should put right, without repeating itself. For one thread. */
final class Warnings {
  private static final int MOST_NAMED = 8;

  private final String endpoint;
  private final Consumer<String> target;
  private final Map<String, String> last = new HashMap<>();

  Warnings(Host host, Consumer<String> target) {
    this.endpoint = host.endpoint();
    this.target = target;
  }

  /** Passes the message on unless it was the last one on its topic. */
  void say(String topic, String message) {
    if (!message.equals(last.put(topic, message))) {
      target.accept(endpoint + ": " + message);
    }
  }

  /** The first few of a list that may be long. */
  static String some(Collection<String> names) {
    if (names.isEmpty()) {
      return "nothing";
    }
    return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
