package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.RecordingReader;

/** The layouts in which data sets of slow sensors are published. */
class PublishedLayoutsTest extends WithFiles {
  /** 1 January 2020, as MATLAB counts days. */
  private static final double DAY = 737_791;

  private static final String TWELVE_HOURS = Double.toString(1 / 43_200.0);

  /** A file of one instrument, whose reading at each hour is that hour's value. */
  private Path instrument(String name, IntStream hours) throws IOException {
    int[] at = hours.toArray();
    return Files.writeString(
        folder.resolve(name + ".csv"),
        "'"
            + name
            + "',2020-01-01-00:00:00'\n"
            + rows(at.length, i -> format("%.4f , %s", DAY + at[i] / 24.0, value(at[i]))));
  }

  /** Twice a day, and hourly for one day of each twenty. */
  private static IntStream schedule(int fromDay, int toDay) {
    return IntStream.range(24 * fromDay, 24 * toDay).filter(h -> h % 12 == 0 || h % 480 < 24);
  }

  @Test
  void slowChannelFilesThatOverlapAreOneRecordingWhateverTheirStartsAndSchedules()
      throws IOException {
    List<Path> files =
        List.of(
            instrument("crest", schedule(0, 900)),
            instrument("toe", schedule(600, 900)),
            instrument("water", IntStream.range(24 * 800, 24 * 900)));
    List<RecordingReader.Entry> found =
        new FileRecordingReader().find(files, Map.of("levels", TWELVE_HOURS));
    assertThat(found).hasSize(1);
    Loaded loaded = Loaded.of(found.get(0));
    assertThat(loaded.sensors()).containsExactlyInAnyOrder("crest", "toe", "water");
    assertThat(loaded.began()).contains(Instant.parse("2020-01-01T00:00:00Z"));
    assertThat(loaded.rate()).isEqualTo(1 / 43_200.0);
    Map.of("crest", 0, "toe", 1200, "water", 1600)
        .forEach(
            (sensor, first) ->
                assertThat(loaded.channel(sensor))
                    .startsWith(
                        IntStream.range(0, 1800)
                            .mapToDouble(row -> row < first ? GAP : value(12 * row))
                            .toArray()));
  }

  @Test
  void slowChannelFilesThatFollowEachOtherStayApart() throws IOException {
    List<Path> files =
        List.of(instrument("crest", schedule(0, 600)), instrument("toe", schedule(600, 900)));
    assertThat(new FileRecordingReader().find(files, Map.of()))
        .extracting(entry -> Loaded.of(entry).rate())
        .containsExactly(1 / 43_200.0, 1 / 43_200.0);
  }

  @Test
  void roundedHoursAreNoSignOfSummerTime() throws IOException {
    assertThat(Loaded.of(instrument("air", IntStream.range(0, 24 * 366))).warned())
        .doesNotContain("summer time");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCounterOfEachNodesSamplesIsTheTimeAtTheGivenRate(boolean byNode) {
    String table =
        "reading,node_id,wet,warm,label\n"
            + rows(
                200,
                line -> {
                  int node = byNode ? line / 100 : line % 2;
                  int i = byNode ? line % 100 : line / 2;
                  return node == 1 && i < 10
                      ? ""
                      : (i + 1) + "," + (node + 1) + "," + values(i + node) + "," + i / 90;
                });
    refused(table).hasMessageContaining("\"reading\" counts").hasMessageContaining("--rate");
    Loaded loaded = read(table, "rate", "0.2");
    assertThat(loaded.sensors()).containsExactly("1/wet", "1/warm", "2/wet", "2/warm");
    assertThat(loaded.rate()).isEqualTo(0.2);
    assertThat(loaded.channel("2/wet"))
        .containsExactly(
            IntStream.range(0, 100).mapToDouble(i -> i < 10 ? GAP : value(i + 1)).toArray());
    assertThat(read(table, "rate", "0.2", "expected", "1/label").sensors())
        .containsExactly("1/label");
  }

  @Test
  void aLongTableKeepsAQuantityThatOnlyALaterStationHasAndDropsItsRowNumbers() {
    var time = stamps("yyyy-MM-dd,HH:mm:ss", 1 / 300.0);
    Loaded loaded =
        read(
            ",date,time,wet,warm,globe,station\n"
                + rows(
                    10_000,
                    i ->
                        format(
                            "%d,%s,%s,%s",
                            i, time.apply(i % 5000), values(i), i < 5000 ? ",n" : "1.5,s")));
    assertThat(loaded.sensors())
        .containsExactly("n/wet", "n/warm", "n/globe", "s/wet", "s/warm", "s/globe");
    assertThat(loaded.channel("s/globe")).hasSize(5000).containsOnly(1.5);
  }

  @Test
  void aColumnOfLabelsIsASensorOnlyIfItIsAskedFor() {
    String table =
        "time,a,b,Fault Ground Truth\n" + rows(20, i -> 60 * i + "," + values(i) + "," + i / 15);
    assertWhole(read(table), 20, 1 / 60.0);
    assertThat(read(table, "sensors", "a,Fault Ground Truth").sensors()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"CO(GT),''", "B(mT),mT", "load(kt),kt", "p(GPa),GPa"})
  void roundBracketsHoldAUnitOnlyIfInstrumentsHaveIt(String name, String unit) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("air.csv"),
            "time," + name + ",b\n" + rows(20, i -> 60 * i + "," + values(i)));
    assertThat(new FileRecordingReader().open(file, Map.of(), warning -> {}).unit(0))
        .isEqualTo(unit);
  }
}
