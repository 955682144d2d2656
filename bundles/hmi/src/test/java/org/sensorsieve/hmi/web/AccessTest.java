package org.sensorsieve.hmi.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.security.auth.login.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.hmi.FakeMonitor;

/** Who may read, and whose users may log in. */
class AccessTest {
  private static final List<String> READING =
      List.of(
          "metrics",
          "api/v1/monitors",
          "api/v1/status?monitor=bridge",
          "api/v1/sensor?monitor=bridge&sensor=S1",
          "api/v1/model?monitor=bridge",
          "api/v1/structure?monitor=bridge",
          "api/v1/calibration?monitor=bridge",
          "api/v1/calibration.csv?monitor=bridge",
          "api/v1/journal?monitor=bridge",
          "api/v1/journal.csv?monitor=bridge");

  @TempDir Path folder;
  private Path users;
  private PageServer server;

  private Visitor start(Map<String, Object> keys) throws Exception {
    users = Files.writeString(folder.resolve("users"), "day = sun\nnight = moon\n");
    Map<String, Object> all = new HashMap<>(keys);
    all.put("users_file", users.toString());
    server = new PageServer(all, new FakeMonitor("bridge", List.of("S1", "S2")));
    return new Visitor(server);
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
    Configuration.setConfiguration(null);
  }

  private static void assertReading(Visitor visitor, int status) {
    READING.forEach(path -> assertThat(visitor.get(path).statusCode()).as(path).isEqualTo(status));
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "ture"})
  void withTheKeyReadingNeedsALoginAndEndsWithTheUser(String key) throws Exception {
    Visitor visitor = start(Map.of("login_to_read", key));
    assertReading(visitor, 401);
    assertThat(visitor.get("").statusCode()).isEqualTo(200);
    assertThat(visitor.json("session").get("loginToRead").getAsBoolean()).isTrue();

    visitor.logIn("day", "sun");
    assertReading(visitor, 200);

    Files.writeString(users, "night = moon\n");
    assertReading(visitor, 401);
  }

  @Test
  void aScraperReadsWithBasicAuthenticationUnderTheSameLimitOnGuessing() throws Exception {
    Visitor scraper = start(Map.of("login_to_read", "true"));
    scraper.headers.put("Authorization", basic("day:sun"));
    assertReading(scraper, 200);
    assertThat(scraper.post("retrain", "{'monitor':'bridge'}").statusCode()).isEqualTo(401);

    scraper.headers.put("Authorization", basic("night:guess"));
    assertThat(IntStream.range(0, 6).map(i -> scraper.get("metrics").statusCode()))
        .containsExactly(401, 401, 401, 401, 401, 429);
  }

  private static String basic(String login) {
    return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
  }

  @Test
  void behindAProxyOneVisitorsGuessesHoldUpNobodyElse() throws Exception {
    Visitor guesser = start(Map.of());
    for (int i = 0; i < 5; i++) {
      // What a visitor claims comes first, and the proxy's own word last.
      guesser.headers.put("X-Forwarded-For", "198.51.100." + i + ", 192.0.2.1:" + (5000 + i));
      guesser.logIn("day", "guess");
    }
    HttpResponse<String> held = guesser.logIn("day", "sun");
    assertThat(held.statusCode()).isEqualTo(429);
    assertThat(held.headers().firstValue("Retry-After")).isPresent();
    assertThat(guesser.logIn("night", "moon").statusCode()).isEqualTo(200);

    Visitor colleague = new Visitor(server);
    colleague.headers.put("X-Forwarded-For", "2001:db8::2");
    assertThat(colleague.logIn("day", "sun").statusCode()).isEqualTo(200);
  }

  @Test
  void theHostsUsersReadOrChangeByTheirRoles() throws Exception {
    HostRealm.install();
    Visitor visitor = start(Map.of("users_realm", "host", "login_to_read", "true"));
    assertThat(visitor.logIn("manager", "guess").statusCode()).isEqualTo(401);
    assertThat(visitor.logIn("admin", "pw").statusCode()).isEqualTo(401);
    assertThat(visitor.logIn("day", "pw").statusCode()).isEqualTo(401);

    visitor.logIn("viewer", "pw");
    assertReading(visitor, 200);
    assertThat(visitor.post("retrain", "{'monitor':'bridge'}").statusCode()).isEqualTo(403);

    visitor.logIn("manager", "pw");
    assertThat(visitor.post("retrain", "{'monitor':'bridge'}").statusCode()).isEqualTo(200);
  }

  @Test
  void aRealmThatTheHostLacksAdmitsNobodyButTheListStillDoes() throws Exception {
    HostRealm.install();
    Visitor visitor = start(Map.of("users_realm", "karaf"));
    assertThat(visitor.logIn("manager", "pw").statusCode()).isEqualTo(503);
    assertThat(visitor.logIn("day", "sun").statusCode()).isEqualTo(200);
  }
}
