package org.sensorsieve.itests.containers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A production container is killed again and again, just as it publishes a change. */
@DisabledOnOs(OS.WINDOWS)
class KillIT {
  @Test
  void killsRaiseNoFalseFlagAndLoseNoPublishedChange() throws Exception {
    Path folder = Built.scratch("kills");
    Site site = Site.of(Files.createDirectory(folder.resolve("config")));
    site.configure(folder.resolve("data"));
    site.configureFelixHttp();
    Files.copy(Built.fixture("extension"), site.config().resolve("extension.jar"));

    int kills = Integer.getInteger("it.kills");
    List<String> published = new ArrayList<>();
    try (RemotePlant plant = new RemotePlant(site.plantPort())) {
      for (int life = 0; life < kills; life++) {
        Path sink = folder.resolve("sink-" + life + ".txt");
        boolean broken = life % 2 == 1;
        plant.tell(broken ? "spike S11" : "mend S11");
        try (Program container = run(folder, sink)) {
          awaitLine(sink, broken ? "bridge S11 faulty" : "bridge S11 ok");
          assertThat(container.err()).doesNotContain("ERROR");
        }
        published.addAll(Files.readAllLines(sink));
      }
      try (Program container = run(folder, folder.resolve("sink-last.txt"))) {
        String journal =
            Wait.until(
                "the journal",
                () -> site.get("api/v1/journal?monitor=bridge&limit=100000"),
                any -> true);
        assertThat(changes(journal))
            .containsSubsequence(changesOfS11(published))
            .noneMatch(change -> change.endsWith("faulty") && !change.contains("S11"));
        assertThat(
                JsonParser.parseString(site.get("api/v1/model?monitor=bridge"))
                    .getAsJsonObject()
                    .getAsJsonArray("versions"))
            .hasSize(1);
        assertThat(container.err()).doesNotContain("ERROR");
      }
    }
  }

  /** A restart publishes the last verdict again, and a sensor's first "ok" is no change either. */
  private static List<String> changesOfS11(List<String> published) {
    List<String> changes = new ArrayList<>();
    String last = "bridge S11 ok";
    for (String line : published) {
      if (line.contains("S11") && !line.endsWith("unknown") && !line.equals(last)) {
        changes.add(line);
        last = line;
      }
    }
    return changes;
  }

  private static Program run(Path folder, Path sink) throws IOException {
    return new Program(
        folder,
        Map.of("JAVA_OPTS", Program.SHORT_LIVED + " -Dexample.sink=" + sink),
        Built.folder().resolve("sieve"),
        "run",
        "config");
  }

  /** Looks every millisecond, so that the kill falls before any write that trails the news. */
  private static void awaitLine(Path sink, String line) {
    await()
        .atMost(Wait.PATIENCE)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> Files.exists(sink) && Files.readAllLines(sink).contains(line));
  }

  /** The journal in the sink's words, oldest first. */
  private static List<String> changes(String journal) {
    List<String> changes = new ArrayList<>();
    for (JsonElement item :
        JsonParser.parseString(journal).getAsJsonObject().getAsJsonArray("entries")) {
      JsonObject entry = item.getAsJsonObject();
      changes.add(
          0,
          "bridge " + entry.get("sensor").getAsString() + " " + entry.get("event").getAsString());
    }
    return changes;
  }
}
