package org.sensorsieve.mqtt;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.sensorsieve.api.source.Feed;

/**
 * Counts refused payloads, and names the latest topics in warnings. Not safe for several threads.
 */
final class Complaints {
  private static final int MOST_NAMED = 8;
  private static final int LONGEST_TOPIC = 200;
  private static final Duration SHOWN = Duration.ofMinutes(10);

  private final Feed feed;
  private final LongSupplier nanos;

  /** When each topic was last refused, the earliest first. */
  private final Map<String, Long> named = new LinkedHashMap<>();

  Complaints(Feed feed, LongSupplier nanos) {
    this.feed = feed;
    this.nanos = nanos;
    feed.count("payloads_refused", 0);
  }

  void refuse(String topic, String why) {
    feed.count("payloads_refused", 1);
    String shown = shorten(topic);
    named.remove(shown);
    named.put(shown, nanos.getAsLong());
    feed.warn("payload " + shown, "A payload on " + shown + " was refused, as " + why + ".");
    if (named.size() > MOST_NAMED) {
      withdraw(named.keySet().iterator().next());
    }
  }

  /** The cause of a topic's warning has gone. */
  void withdraw(String topic) {
    if (named.remove(topic) != null) {
      feed.withdraw("payload " + topic);
    }
  }

  void expire() {
    long now = nanos.getAsLong();
    Map.copyOf(named)
        .forEach(
            (topic, time) -> {
              if (now - time > SHOWN.toNanos()) {
                withdraw(topic);
              }
            });
  }

  static String shorten(String text) {
    return text.length() > LONGEST_TOPIC ? text.substring(0, LONGEST_TOPIC) + "..." : text;
  }
}
