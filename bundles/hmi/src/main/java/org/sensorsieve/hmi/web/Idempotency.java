package org.sensorsieve.hmi.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.sensorsieve.hmi.view.Assets;

/**
 * Makes a change safe to repeat: one that carries a {@code request} id is carried out once, and a
 * client that missed the answer gets it by asking again. A refusal changed nothing, and is not
 * kept.
 */
final class Idempotency {
  private static final int MOST = 1000;

  /** The newest last. */
  private final Map<String, Response> answers = new LinkedHashMap<>();

  private final Set<String> running = new HashSet<>();

  Response once(String route, String user, Body body, Supplier<Response> change) {
    if (body.optionalText("request").isEmpty()) {
      return change.get();
    }
    String key = Assets.digest(String.join("\n", route, user, body.toString()).getBytes(UTF_8));
    return claim(key).orElseGet(() -> carryOut(key, change));
  }

  /** The earlier answer; or none, and the change is then the caller's to carry out. */
  private synchronized Optional<Response> claim(String key) {
    if (running.contains(key)) {
      throw new Refusal(503, "This is still being carried out.", 1);
    } else if (!answers.containsKey(key)) {
      running.add(key);
    }
    return Optional.ofNullable(answers.get(key));
  }

  private Response carryOut(String key, Supplier<Response> change) {
    Optional<Response> answer = Optional.empty();
    try {
      answer = Optional.of(change.get());
      return answer.get();
    } finally {
      settle(key, answer);
    }
  }

  private synchronized void settle(String key, Optional<Response> answer) {
    running.remove(key);
    answer.ifPresent(done -> answers.put(key, done));
    if (answers.size() > MOST) {
      answers.remove(answers.keySet().iterator().next());
    }
  }
}
