package org.sensorsieve.opcua.client;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Waiter;

/**
 * Passes on what the integrator should put right, without flooding anyone, and takes it back when
 * its cause has gone. For one thread.
 */
final class ClientWarnings {
  /** Milliseconds after which a warning that still holds is given again, lest it expire. */
  private static final long REPEAT = 30_000;

  /** Milliseconds for which an event, such as an overflow, is shown after it last happened. */
  private static final long PASSING = 60_000;

  private static final class Said {
    final String message;
    long given;
    long until = Long.MAX_VALUE;

    Said(String message) {
      this.message = message;
    }
  }

  private final Host host;
  private final BiConsumer<String, String> give;
  private final Consumer<String> takeBack;
  private final Map<String, Said> standing = new HashMap<>();

  /** Warnings are given with a topic and a message, and taken back by their topic. */
  ClientWarnings(Host host, BiConsumer<String, String> give, Consumer<String> takeBack) {
    this.host = host;
    this.give = give;
    this.takeBack = takeBack;
  }

  /** A warning that stands until it is withdrawn. */
  void say(String topic, String message) {
    Said said = standing.get(topic);
    if (said == null || !said.message.equals(message)) {
      said = new Said(message);
      standing.put(topic, said);
      give(topic, said);
    } else if (Waiter.now() - said.given > REPEAT) {
      give(topic, said);
    }
  }

  /** A warning that goes by itself unless its cause recurs. */
  void passing(String topic, String message) {
    say(topic, message);
    Objects.requireNonNull(standing.get(topic)).until = Waiter.now() + PASSING;
  }

  /** A warning that stands while there is something to name in place of its {@code %s}. */
  void about(String topic, Collection<String> names, String message) {
    if (names.isEmpty()) {
      withdraw(topic);
    } else {
      say(topic, message.replace("%s", some(names)));
    }
  }

  /** Shows what is weak about a session's security, if anything is. */
  void security(Connection connection) {
    List<String> weaknesses = connection.weaknesses();
    about(
        "security",
        weaknesses.isEmpty() ? List.of() : List.of(String.join("; ", weaknesses)),
        "%s");
  }

  void withdraw(String topic) {
    if (standing.remove(topic) != null) {
      takeBack.accept(host.keys() + topic);
    }
  }

  /** Ends the warnings that have passed, and repeats the others when that is due. */
  void renew() {
    Map.copyOf(standing)
        .forEach(
            (topic, said) -> {
              if (Waiter.now() > said.until) {
                withdraw(topic);
              } else {
                say(topic, said.message);
              }
            });
  }

  private void give(String topic, Said said) {
    said.given = Waiter.now();
    give.accept(host.keys() + topic, host.endpoint() + ": " + said.message);
  }

  /** The first few of a list that may be long. */
  static String some(Collection<String> names) {
    return names.isEmpty() ? "nothing" : SensorNames.some(List.copyOf(names));
  }

  /** Each name with its reason in brackets. */
  static List<String> withReasons(Map<String, String> reasons) {
    return reasons.entrySet().stream()
        .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
        .toList();
  }
}
