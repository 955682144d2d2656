package org.sensorsieve.hmi.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.hmi.FakeMonitor;

class HtmlReportTest {
  @TempDir Path folder;

  @Test
  void aNameCannotCloseTheScriptThatHoldsIt() throws IOException {
    String name = "</script><!--<b>x</b> %s $1";

    String page = write(new FakeMonitor(name, List.of(name)));

    assertThat(page).doesNotContain("<b>", "<!--");
    assertThat(data(page).getAsJsonObject("status").get("name").getAsString()).isEqualTo(name);
  }

  @Test
  void aLargeReportKeepsTheSignalsOfItsWorstSensors() throws IOException {
    List<String> sensors = IntStream.range(0, 120).mapToObj(i -> "S" + i).toList();

    String page = write(new FakeMonitor("m", sensors).set("S119", Status.FAULTY));

    assertThat(data(page).getAsJsonArray("details"))
        .hasSize(120)
        .map(JsonElement::getAsJsonObject)
        .filteredOn(detail -> !detail.get("measured").isJsonNull())
        .hasSize(HtmlReport.MOST_SIGNALS)
        .anyMatch(detail -> detail.get("name").getAsString().equals("S119"));
  }

  @Test
  void itWritesWithNothingButTheApiAndGsonOnTheClassPath() throws Exception {
    URL[] path =
        Stream.of(HtmlReport.class, ReportWriter.class, Status.class, JsonObject.class, getClass())
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader bare = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Path file = folder.resolve("bare.html");
      bare.loadClass(Bare.class.getName()).getConstructor(Path.class).newInstance(file);

      assertThat(file).content(UTF_8).contains("importmap");
    }
  }

  /** Finds the writer as the command line does, in the class loader that loaded this class. */
  public static final class Bare {
    public Bare(Path file) throws IOException {
      FakeMonitor monitor = new FakeMonitor("m", List.of("S1"));
      ServiceLoader.load(ReportWriter.class, getClass().getClassLoader())
          .findFirst()
          .orElseThrow()
          .write(monitor.checked(), file);
    }
  }

  private String write(FakeMonitor monitor) throws IOException {
    Path file = folder.resolve("report.html");
    monitor.writeReport(file);
    return Files.readString(file);
  }

  private static JsonObject data(String page) {
    int from = page.indexOf("id=\"data\">") + "id=\"data\">".length();
    return JsonParser.parseString(page.substring(from, page.indexOf("</script>", from)))
        .getAsJsonObject();
  }
}
