package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.CookieManager;
import java.net.HttpCookie;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Our bundles are copied into a running host that was not made for them, with the example adapter.
 * After each step the host's own bundles, servlet and log are as they were.
 */
class GuestIT {
  private static final String FLAGGED = "\"name\":\"M3\",\"status\":\"faulty\"";

  private Host host;
  private String frontPage;
  private List<String> ownBundles;

  @ParameterizedTest
  @EnumSource
  void weAreDroppedInFlagASensorAreUpdatedAndLeave(Host.Kind kind) throws Exception {
    try (Host started = new Host(kind);
        ServerSocket muteBroker = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      host = started;
      meetTheHost();
      List<Path> jars = new ArrayList<>(Archives.list(Built.folder().resolve("bundles")));
      jars.add(Built.fixture("adapter"));

      dropIn(jars, muteBroker.getLocalPort());
      assertUndisturbed("the drop");
      flagASensor();
      assertUndisturbed("the flag");
      acknowledgeOnBothScreens();
      if (kind == Host.Kind.SLF4J_1_7) {
        readAServerWithMilo();
        host.restart();
        meetTheHost();
        host.get("/noisy?value=M3");
        awaitFlag();
        assertUndisturbed("a restart");
      }
      update(jars);
      assertUndisturbed("the update");
      remove(jars);
      assertUndisturbed("the removal");

      assertThat(host.output()).doesNotContain("SLF4J(", "SLF4J:", "NoSuchMethodError");
    }
  }

  private void meetTheHost() throws Exception {
    frontPage = Wait.until("the host", () -> host.get("/"), page -> page.contains("The platform"));
    ownBundles = hostsBundles();
  }

  private List<String> hostsBundles() throws IOException {
    // The framework's own line changes with each installation.
    return host.bundles().stream().skip(1).filter(line -> !isOurs(line)).toList();
  }

  private static boolean isOurs(String bundle) {
    return bundle.startsWith("org.sensorsieve.") || bundle.startsWith("org.example.adapter");
  }

  private void assertUndisturbed(String step) throws Exception {
    String word = step.replace(' ', '-');
    assertThat(host.get("/?value=" + word)).as("after " + step).isEqualTo(frontPage);
    awaitLog("asked for / " + word);
    assertThat(hostsBundles())
        .as("after " + step)
        .noneMatch(line -> line.contains("org.sensorsieve"))
        .map(GuestIT::withoutWires)
        .isEqualTo(ownBundles.stream().map(GuestIT::withoutWires).toList());
  }

  /** Some of the host's wires are made when they are first used. */
  private static String withoutWires(String bundle) {
    return bundle.replaceAll(" uses .*", "");
  }

  private void awaitLog(String words) throws Exception {
    Wait.until(
        "the host's log to say " + words,
        () -> host.log().stream().anyMatch(line -> line.contains(words)));
  }

  /** A broker that never answers must hold up neither the monitor, nor an update or the removal. */
  private void dropIn(List<Path> jars, int brokerPort) throws Exception {
    Files.writeString(host.folder.resolve("users"), "shift = correct horse");
    host.site.write("org.sensorsieve.hmi", "users.file = users");
    host.site.write("org.sensorsieve.opcua.server", "port = " + host.site.flagPort());
    host.site.write(
        "org.sensorsieve.monitor-mast",
        "source = platform",
        "platform.prefix = M",
        "platform.flags = {sensor}.quality",
        "sinks = mqtt",
        "mqtt.broker = tcp://127.0.0.1:" + brokerPort,
        "mqtt.flags = flags/{sensor}",
        "training.seconds = 6");
    for (Path jar : jars) {
      host.drop(jar);
    }
    Wait.until(
        "all our bundles to run",
        () -> host.bundles().stream().filter(GuestIT::isOurs).toList(),
        ours -> ours.stream().filter(line -> line.contains(" active ")).count() == jars.size());
  }

  private void flagASensor() throws Exception {
    Wait.until("a verdict", () -> host.get("/tags"), tags -> tags.contains("M3.quality=ok"));
    host.get("/noisy?value=M3");
    awaitFlag();

    assertThat(host.site.get("")).contains("<title>SensorSieve");
    assertThat(host.get("/sensorsieve")).contains("<title>SensorSieve");
    assertThat(host.get("/threads")).contains("sensorsieve-mast-mqtt-write");
    awaitLog("faulty");
    awaitLog("The OPC UA server listens");
  }

  private void awaitFlag() throws Exception {
    Wait.until(
        "the flag on our page",
        () -> host.site.get("api/v1/status?monitor=mast"),
        json -> json.contains(FLAGGED));
    Wait.until(
        "the flag in the host's tags",
        () -> host.get("/tags"),
        tags -> tags.contains("M2.quality=ok, M3.quality=faulty, M4.quality=ok"));
  }

  /** The alarm on the host's own list, and a change on our page with its cookie. */
  private void acknowledgeOnBothScreens() throws Exception {
    Wait.until("the host's alarm", () -> host.get("/alarms"), list -> list.contains("M3"));
    host.get("/acknowledge?value=night");
    Wait.until("the alarm to go", () -> host.get("/alarms"), "[]"::equals);

    CookieManager cookies = new CookieManager();
    HttpClient browser =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).cookieHandler(cookies).build();
    String session = post(browser, "login", "", "{'user':'shift','password':'correct horse'}");
    String token = JsonParser.parseString(session).getAsJsonObject().get("csrfToken").getAsString();
    post(browser, "out-of-service", token, "{'monitor':'mast','sensor':'M8','outOfService':true}");

    assertThat(cookies.getCookieStore().getCookies())
        .map(HttpCookie::getPath)
        .containsExactly("/sensorsieve");
    assertThat(host.site.get("api/v1/journal?monitor=mast"))
        .contains(
            "\"event\":\"acknowledged\",\"user\":\"night\"",
            "\"event\":\"out of service\",\"user\":\"shift\"");
  }

  private String post(HttpClient browser, String route, String token, String body)
      throws Exception {
    URI address =
        URI.create("http://127.0.0.1:" + host.site.httpPort() + "/sensorsieve/api/v1/" + route);
    HttpResponse<String> answer =
        browser.send(
            HttpRequest.newBuilder(address)
                .headers("Content-Type", "application/json", "X-CSRF-Token", token)
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return answer.body();
  }

  /** Milo's client calls methods that only SLF4J 2 has. */
  private void readAServerWithMilo() throws Exception {
    try (RemotePlant plant = new RemotePlant(host.site.plantPort())) {
      host.site.bridge();
      Wait.until("a verdict to be written back", () -> plant.tell("flag S11"), "false"::equals);
      Files.delete(host.site.config().resolve(Site.BRIDGE + ".cfg"));
      Wait.until("the monitor to go", () -> !host.site.get("api/v1/monitors").contains("bridge"));
    }
  }

  private void update(List<Path> jars) throws Exception {
    List<String> before =
        host.bundles().stream().filter(GuestIT::isOurs).map(GuestIT::withoutWires).toList();
    for (Path jar : jars) {
      host.drop(jar);
    }
    Wait.until(
        "each bundle to be updated",
        () -> host.bundles().stream().filter(GuestIT::isOurs).map(GuestIT::withoutWires).toList(),
        now -> now.stream().allMatch(line -> line.contains(" active ") && !before.contains(line)));
    awaitFlag();
  }

  private void remove(List<Path> jars) throws Exception {
    for (Path jar : jars) {
      Files.delete(host.site.config().resolve(jar.getFileName()));
    }
    Wait.until("our bundles to go", () -> host.bundles().stream().noneMatch(GuestIT::isOurs));
    Wait.until(
        "our threads to end",
        () -> host.get("/threads"),
        names -> !names.matches(".*(sensorsieve|milo|netty|Rx).*"));

    assertThat(host.get("/listeners")).isEqualTo("0");
    assertThat(host.get("/tags")).contains("M1.quality=unknown").doesNotContain("=ok");
    assertThat(host.site.get("")).isEqualTo(frontPage);
    assertThat(Site.isFree(host.site.flagPort())).isTrue();
  }
}
