package org.sensorsieve.opcua.client;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Passes on what the integrator should put right, without flooding anyone. For one thread. */
final class Warnings {
  private static final int MOST_NAMED = 8;

  /** Milliseconds after which a warning that still holds is given again, lest it expire. */
  private static final long REPEAT = 30_000;

  private record Said(String message, long time) {}

  private final Host host;
  private final BiConsumer<String, String> target;
  private final Map<String, Said> last = new HashMap<>();

  /** The target takes a topic and a message. */
  Warnings(Host host, BiConsumer<String, String> target) {
    this.host = host;
    this.target = target;
  }

  void say(String topic, String message) {
    Said before = last.get(topic);
    if (before == null
        || !before.message().equals(message)
        || Waiter.now() - before.time() > REPEAT) {
      last.put(topic, new Said(message, Waiter.now()));
      target.accept(host.keys() + topic, host.endpoint() + ": " + message);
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
