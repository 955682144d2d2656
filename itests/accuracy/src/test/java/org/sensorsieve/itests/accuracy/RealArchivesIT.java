package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.cli.Main;
import org.sensorsieve.itests.support.Needs;

/** {@code check} without a model, on real archives as they are published. */
class RealArchivesIT {
  @TempDir Path folder;

  private record Span(String sensor, String from, String to) {
    boolean meets(Span other) {
      return sensor.equals(other.sensor)
          && from.compareTo(other.to) < 0
          && other.from.compareTo(to) < 0;
    }
  }

  @Test
  void ofHaywardsSevenRecordsOnlyCh22IsFlagged() throws IOException {
    assertThat(spans("hayward")).extracting(Span::sensor).containsOnly("ch22");
  }

  @Test
  void melolandsSensorsWhoseNoiseDiffersBetweenRecordsAreNotFlagged() throws IOException {
    assertThat(spans("meloland")).isEmpty();
  }

  @Test
  void theTwoThermometersThatDriftAreFlaggedFromSpringToTheEnd() throws IOException {
    List<Span> spans = spans("thermometers");
    assertThat(spans).extracting(Span::sensor).containsExactly("temp1 [degC]", "temp3 [degC]");
    assertThat(spans).allMatch(span -> span.from().startsWith("2017-04"));
    assertThat(spans).allMatch(span -> span.to().compareTo("2017-12-31") > 0);
  }

  @Test
  void ofSevenWeatherStationsOnlyTheFrozenOneIsFlagged() throws IOException {
    assertThat(spans("vlinder"))
        .extracting(Span::sensor)
        .contains("vlinder05/Temperatuur", "vlinder05/Vochtigheid")
        .allMatch(sensor -> sensor.startsWith("vlinder05/"));
  }

  @Test
  void theIcedCupsOfTheMastAreDatedToTheRow() throws IOException {
    List<Span> spans = spans("mast");
    assertThat(spans).extracting(Span::sensor).contains("v1_40m_avg", "v2_30m_avg");
    assertThat(spans).noneMatch(span -> span.sensor().startsWith("v3"));
    assertThat(spans).allMatch(span -> span.from().startsWith("2010-01-22T19:20"));
  }

  @Test
  void theDamsStepIsDatedToTheDay() throws IOException {
    assertThat(spans("dam"))
        .singleElement()
        .matches(span -> span.sensor().equals("LTU017PIAPRG300"))
        .matches(span -> span.from().startsWith("2013-12-03"));
  }

  @Test
  void theTwoMotesThatTheAuthorsLabelAreFlagged() throws IOException {
    assertThat(spans("motes", "--rate", "0.2"))
        .extracting(Span::sensor)
        .containsOnly("1/humidity", "1/temperature", "4/humidity", "4/temperature");
  }

  @Test
  void mostDeletionsOfADayOrMoreAtTheLoganRiverAreFlagged() throws IOException {
    List<Span> spans = spans("logan-river/raw.csv");
    List<Span> deleted =
        Files.readAllLines(Needs.data("logan-river/deleted.csv")).stream()
            .skip(1)
            .map(line -> line.split(","))
            .filter(cells -> Integer.parseInt(cells[3]) >= 96)
            .map(cells -> new Span(cells[0], cells[1], cells[2]))
            .toList();
    assertThat(deleted).hasSize(16);
    assertThat(deleted)
        .filteredOn(label -> spans.stream().anyMatch(label::meets))
        .hasSizeGreaterThan(deleted.size() / 2);
    assertThat(spans)
        .as("water at its freezing point")
        .noneMatch(span -> span.sensor().equals("temp_FranklinBasin"));
  }

  @Test
  void anAirHandlerThatIsOffAtNightRaisesNothing() throws IOException {
    assertThat(spans("air-handler", "--from", "2007-08-30")).isEmpty();
  }

  private List<Span> spans(String archive, String... options) throws IOException {
    Path csv = folder.resolve("spans.csv");
    StringWriter said = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(said),
            new PrintWriter(said),
            Stream.concat(
                    Stream.of("check", Needs.data(archive).toString(), "--spans", csv.toString()),
                    Stream.of(options))
                .toArray(String[]::new));
    assertThat(status).as(said.toString()).isLessThan(2);
    List<List<String>> rows =
        Files.readAllLines(csv).stream()
            .map(line -> List.of(line.replaceAll("[\"\ufeff]", "").split(",", -1)))
            .toList();
    List<String> head = rows.get(0);
    return rows.stream()
        .skip(1)
        .map(
            row ->
                new Span(
                    row.get(head.indexOf("sensor")),
                    row.get(head.indexOf("start")),
                    row.get(head.indexOf("end"))))
        .toList();
  }
}
