package org.sensorsieve.hmi.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.hmi.FakeMonitor;

class ChangingTest {
  private static final String ACKNOWLEDGE =
      "{'monitor':'bridge','alarms':[{'subject':'sensor','sensor':'S1'}],'comment':'seen'}";

  private final FakeMonitor bridge =
      new FakeMonitor("bridge", List.of("S1", "S2")).set("S1", Status.FAULTY);
  private Path users;
  private PageServer server;
  private Visitor visitor;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    users = Files.writeString(folder.resolve("users"), "shift = right horse\n");
    server = new PageServer(Map.of("users_file", users.toString()), bridge);
    visitor = new Visitor(server);
  }

  @AfterEach
  void stop() throws Exception {
    server.close();
  }

  static String[][] changes() {
    return new String[][] {
      {"acknowledge", ACKNOWLEDGE, "acknowledged"},
      {
        "out-of-service", "{'monitor':'bridge','sensor':'S2','outOfService':true}", "out of service"
      },
      {"replaced", "{'monitor':'bridge','sensor':'S1'}", "replaced"},
      {"accept-as-normal", "{'monitor':'bridge'}", "accepting as normal"},
      {"retrain", "{'monitor':'bridge'}", "retraining"},
      {
        "cancel-training",
        "{'monitor':'bridge','began':'2026-03-01T12:00:00Z'}",
        "training cancelled"
      },
      {"activate", "{'monitor':'bridge','version':1}", "model activated"}
    };
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aChangeNeedsALoginAndItsTokenAndIsJournalledByName(String route, String body, String event) {
    assertRefused(visitor.post(route, body), 401);

    visitor.logIn("shift", "right horse");
    String token = visitor.headers.remove("X-CSRF-Token");
    assertRefused(visitor.post(route, body), 403);

    visitor.headers.put("X-CSRF-Token", token);
    assertThat(visitor.post(route, body).statusCode()).isEqualTo(200);
    assertThat(bridge.journal(1).get(0))
        .extracting(JournalRecord::event, JournalRecord::user)
        .containsExactly(event, "shift");
  }

  @ParameterizedTest
  @CsvSource({
    "Origin, http://other.example, 403",
    "Origin, null, 403",
    "Sec-Fetch-Site, cross-site, 403",
    "Sec-Fetch-Site, same-site, 403",
    "Content-Type, text/plain, 415"
  })
  void aRequestThatAnotherSiteCouldSendIsRefused(String header, String value, int status) {
    visitor.logIn("shift", "right horse");
    visitor.headers.put(header, value);

    assertRefused(visitor.post("acknowledge", ACKNOWLEDGE), status);
    assertRefused(visitor.logIn("shift", "right horse"), status);
  }

  @Test
  void theCookieIsHiddenFromScriptsAndOtherSitesAndSecureBehindTls() {
    visitor.headers.put("Origin", "https://plant.example");
    visitor.headers.put("X-Forwarded-Host", "plant.example");
    visitor.headers.put("X-Forwarded-Proto", "https");

    assertThat(
            visitor.logIn("shift", "right horse").headers().firstValue("Set-Cookie").orElseThrow())
        .endsWith("; Path=/sensorsieve; HttpOnly; SameSite=Strict; Secure");
  }

  @Test
  void aRequestThatIsRepeatedIsCarriedOutOnceAndGetsTheSameAnswer() {
    visitor.logIn("shift", "right horse");
    String replace = "{'monitor':'bridge','sensor':'S2','request':'%s'}";
    Stream.of("a", "a", "b")
        .forEach(
            id ->
                assertThat(visitor.post("replaced", replace.formatted(id)).statusCode())
                    .isEqualTo(200));
    assertThat(bridge.journal("S2", 9)).hasSize(2);

    String acknowledge = ACKNOWLEDGE.replace("'comment'", "'request':'a','comment'");
    String first = visitor.post("acknowledge", acknowledge).body();
    assertThat(visitor.post("acknowledge", acknowledge).body())
        .isEqualTo(first)
        .doesNotContain("shift");
    assertThat(visitor.post("acknowledge", ACKNOWLEDGE).body())
        .contains("acknowledgedBefore", "shift");
  }

  @Test
  void aRepeatOfAChangeInHandIsToldToWaitAndOneThatWasRefusedIsTriedAgain() throws IOException {
    Idempotency repeats = new Idempotency();
    Body body =
        Body.read(
            new ByteArrayInputStream("{\"request\":\"a\"}".getBytes(StandardCharsets.UTF_8)), 0);
    assertThatThrownBy(
            () -> repeats.once("r", "u", body, () -> repeats.once("r", "u", body, Response::done)))
        .hasMessageContaining("still being carried out");
    assertThat(repeats.once("r", "u", body, Response::done).status()).isEqualTo(200);
  }

  @Test
  void aUserWhoIsRemovedIsLoggedOutButNotByAFileThatIsMissing() throws IOException {
    visitor.logIn("shift", "right horse");
    Files.delete(users);
    assertThat(visitor.json("session").get("user").getAsString()).isEqualTo("shift");
    Files.writeString(users, "other = right horse\n");
    assertThat(visitor.json("session").get("user").isJsonNull()).isTrue();
  }

  @Test
  void loggingOutEndsTheSessionOnTheServer() {
    visitor.logIn("shift", "right horse");
    visitor.post("logout", "{}");

    assertRefused(visitor.post("acknowledge", ACKNOWLEDGE), 401);
  }

  @Test
  void aNewPasswordEndsTheSessionAndWorksWithoutARestart() throws IOException {
    visitor.logIn("shift", "right horse");
    Files.writeString(users, "shift = other horse\n");

    assertRefused(visitor.post("acknowledge", ACKNOWLEDGE), 401);
    assertThat(visitor.logIn("shift", "other horse").statusCode()).isEqualTo(200);
  }

  @Test
  void aUsersFileThatIsGoneLetsNobodyInAndItsPathStaysPrivate() throws IOException {
    Files.delete(users);
    HttpResponse<String> response = visitor.logIn("shift", "right horse");

    assertRefused(response, 503);
    assertThat(response.body()).doesNotContain(users.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "retrain | {monitor: | 400 | not valid JSON",
        "retrain | [] | 400 | a JSON object",
        "retrain | {'monitor':7} | 400 | monitor",
        "activate | {'monitor':'bridge','version':1.5} | 400 | a whole number",
        "activate | {'monitor':'bridge','version':9} | 409 | There is no version 9",
        "out-of-service | {'monitor':'bridge','sensor':'S1','outOfService':'no'} | 400 | true or false",
        "acknowledge | {'monitor':'bridge','alarms':[{'subject':'x'}]} | 400 | sensor, link, model",
        "acknowledge | {'monitor':'bridge','alarms':[{'subject':'sensor','sensor':'S1'},{'subject':'sensor','sensor':'S9'}]} | 404 | S9",
        "acknowledge | {'monitor':'bridge','alarms':[{'subject':'sensor','sensor':'S1','raised':'2026-03-01T11:00:00Z'}]} | 409 | risen again",
        "acknowledge | {'monitor':'bridge','alarms':[{'subject':'link','raised':'noon'}]} | 400 | raised",
        "cancel-training | {'monitor':'bridge'} | 400 | began",
        "replaced | {'monitor':'bridge','sensor':'S9'} | 404 | S9",
        "demo/inject | {'sensor':'S1','kind':'spike'} | 404 | nothing at this address"
      })
  void aWrongBodyChangesNothingAndIsToldWhy(String route, String body, int status, String words) {
    visitor.logIn("shift", "right horse");
    HttpResponse<String> response = visitor.post(route, body);

    assertRefused(response, status);
    assertThat(response.body()).contains(words);
  }

  @Test
  void aBodyPastTheLimitIsRefusedUnread() {
    assertThatThrownBy(() -> Body.read(InputStream.nullInputStream(), Body.MOST_BYTES + 1))
        .hasMessageContaining("256 KB");
  }

  private void assertRefused(HttpResponse<String> response, int status) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    assertThat(bridge.journal(10)).hasSize(1);
  }
}
