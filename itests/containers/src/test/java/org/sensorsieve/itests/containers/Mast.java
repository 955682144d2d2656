package org.sensorsieve.itests.containers;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * A container of any version that watches the simulated mast, with the source, the strategy and the
 * sink of the extension that was built against a release.
 */
final class Mast implements AutoCloseable {
  static final String NOISY = "M3";
  static final String OUT_OF_SERVICE = "M8";
  static final String USER = "shift";

  private static final String PASSWORD = "correct horse";

  final Path released;
  final Path folder;
  final Site site;
  private final Program container;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .cookieHandler(new CookieManager())
          .build();
  private String token = "";

  /** Starts a ready-to-run folder in a working folder, which may hold {@code data} already. */
  Mast(Path distribution, Path released, Path folder, String noisy) throws IOException {
    this.released = released;
    this.folder = folder;
    site = Site.of(Files.createDirectory(folder.resolve("config")));
    Files.writeString(folder.resolve("users"), USER + " = " + PASSWORD);
    Files.writeString(folder.resolve("password"), PASSWORD);
    Files.copy(released.resolve("extension.jar"), site.config().resolve("extension.jar"));
    site.write("org.sensorsieve.runtime", "data.directory = data");
    site.write("org.sensorsieve.opcua.server", "port = " + site.flagPort());
    site.write("org.sensorsieve.hmi", "users.file = users");
    site.configureFelixHttp();
    makeNoisy(noisy);
    container =
        new Program(
            folder,
            Map.of("JAVA_OPTS", Program.SHORT_LIVED + " -Dexample.sink=sink.txt"),
            distribution.resolve("sieve"),
            "run",
            "config",
            "--shell");
  }

  /** Names the sensor that adds noise, or none. */
  void makeNoisy(String sensor) throws IOException {
    site.write(
        "org.sensorsieve.monitor-mast",
        "source = mast",
        "strategy = leave-one-out",
        "training.seconds = 6",
        "mast.noisy = " + sensor,
        "hmi.title = The mast",
        "hmi.unit = mg",
        "hmi.position.M1 = 0, 1",
        "hmi.outline = 0,0 0,9");
  }

  /** Waits until all sensors in service are ok, but for one that is faulty. */
  void awaitFaulty(String faulty) throws Exception {
    Wait.until(
        "only \"" + faulty + "\" to be faulty",
        this::statuses,
        all ->
            !all.isEmpty()
                && all.entrySet().stream()
                    .allMatch(
                        s -> s.getValue().equals(s.getKey().equals(faulty) ? "faulty" : "ok")));
  }

  private Map<String, String> statuses() throws IOException {
    Map<String, String> statuses = new TreeMap<>();
    for (JsonElement each : get("status").getAsJsonArray("sensors")) {
      JsonObject sensor = each.getAsJsonObject();
      if (!sensor.get("outOfService").getAsBoolean()) {
        statuses.put(sensor.get("name").getAsString(), sensor.get("status").getAsString());
      }
    }
    return statuses;
  }

  /** A document about the mast, or about its noisy sensor. */
  JsonObject get(String route) throws IOException {
    String query = "?monitor=mast" + (route.equals("sensor") ? "&sensor=" + NOISY : "&limit=1000");
    return JsonParser.parseString(site.get("api/v1/" + route + query)).getAsJsonObject();
  }

  JsonObject logIn() throws Exception {
    String body = post("login", "'user':'%s','password':'%s'".formatted(USER, PASSWORD)).body();
    JsonObject session = JsonParser.parseString(body).getAsJsonObject();
    token = session.get("csrfToken").getAsString();
    return session;
  }

  /** Posts these fields beside the monitor's name. Single quotes stand for double ones. */
  HttpResponse<String> post(String route, String fields) throws Exception {
    String body = "{'monitor':'mast'" + (fields.isEmpty() ? "" : "," + fields) + "}";
    URI address =
        URI.create("http://127.0.0.1:" + site.httpPort() + "/sensorsieve/api/v1/" + route);
    return http.send(
        HttpRequest.newBuilder(address)
            .headers("Content-Type", "application/json", "X-CSRF-Token", token)
            .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** Has the monitor write some seconds of its data to a file. */
  Path record(int seconds) throws Exception {
    Path file = folder.resolve("mast.csv");
    container.type("sieve:record mast mast.csv " + seconds);
    Wait.until(
        "the recording",
        () -> get("journal").toString(),
        journal -> journal.contains("\"event\":\"recorded\"") && Files.exists(file));
    return file;
  }

  /** Stops it in good order. */
  void stop() throws InterruptedException {
    container.terminate();
    container.status();
  }

  @Override
  public void close() {
    container.close();
  }
}
