package org.sensorsieve.itests.containers;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A container of any version that holds the demo's plant, with vibration and slow tags. */
final class MixedBridge implements AutoCloseable {
  private final Site site;
  private final Program container;

  /** Starts the plant alone, in a working folder that may hold {@code data} already. */
  MixedBridge(Path distribution, Path folder, String... plantKeys) throws IOException {
    site = Site.of(Files.createDirectory(folder.resolve("config")));
    Archives.copy(distribution.resolve("lab"), site.config());
    site.write("org.sensorsieve.runtime", "data.directory = data");
    site.write(
        "org.sensorsieve.lab.plant", "port = " + site.plantPort(), String.join("\n", plantKeys));
    site.write("org.sensorsieve.hmi");
    site.configureFelixHttp();
    container =
        new Program(
            folder,
            Map.of("JAVA_OPTS", Program.SHORT_LIVED),
            distribution.resolve("sieve"),
            "run",
            "config");
  }

  /** Starts the monitor, with further keys. */
  void watch(String... keys) throws IOException {
    site.write(
        Site.BRIDGE,
        "opcua.endpoint = opc.tcp://127.0.0.1:" + site.plantPort(),
        String.join("\n", keys));
  }

  void inject(String sensor, String kind) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(
                    "http://127.0.0.1:" + site.httpPort() + "/sensorsieve/api/v1/demo/inject"))
            .header("Content-Type", "application/json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    "{\"sensor\":\"%s\",\"kind\":\"%s\"}".formatted(sensor, kind)))
            .build();
    HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    Wait.until(
        "the plant to break " + sensor,
        () -> http.send(request, HttpResponse.BodyHandlers.discarding()).statusCode(),
        status -> status == 200);
  }

  /** A document about the bridge, or about one of its sensors. */
  JsonObject get(String route, String sensor) throws IOException {
    String query = "?monitor=bridge" + (sensor.isEmpty() ? "&limit=1000" : "&sensor=" + sensor);
    return JsonParser.parseString(site.get("api/v1/" + route + query)).getAsJsonObject();
  }

  JsonObject get(String route) throws IOException {
    return get(route, "");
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
