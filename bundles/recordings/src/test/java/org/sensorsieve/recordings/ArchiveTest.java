package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.core.data.RecordingReader;

class ArchiveTest extends WithFiles {
  private static final IntFunction<String> TIME = stamps("yyyy-MM-dd'T'HH:mm:ss.SSS", 200);

  private final List<Path> files = new ArrayList<>();

  private void put(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    files.add(Files.write(file, content));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private List<RecordingReader.Entry> find(Map<String, String> options) {
    return new FileRecordingReader().find(files, options);
  }

  @Test
  void eachRecordingInAZipOpensOrFailsByItselfAndCompanionsAreLeftOut() throws IOException {
    byte[] table = bytes(table("time", 20, TIME));
    put(
        "all.zip",
        Specimens.zip(
            Map.of(
                "r10.csv",
                table,
                "r2.csv",
                bytes("no numbers"),
                "README.txt",
                table,
                "__MACOSX/._r2.csv",
                table,
                "more.zip",
                Specimens.zip(Map.of("r1.csv.gz", Specimens.gzip(table))))));
    put("x.tdms_index", bytes("TDSh"));
    List<RecordingReader.Entry> found = find(Map.of());
    assertThat(found)
        .extracting(entry -> entry.name().substring(files.get(0).toString().length()))
        .containsExactly("/more.zip/r1.csv.gz", "/r2.csv", "/r10.csv");
    assertWhole(Loaded.of(found.get(0)), 20, 200);
    assertThatThrownBy(() -> Loaded.of(found.get(1))).hasMessageStartingWith("all.zip/r2.csv: ");
    assertWhole(Loaded.of(found.get(2)), 20, 200);
    assertThatThrownBy(() -> Loaded.of(files.get(0))).hasMessageContaining("3 recordings");
  }

  @Test
  void aWorkbookAndAMemberWithAWrongChecksumAreRefused() throws IOException {
    refused(Specimens.zip(Map.of("[Content_Types].xml", bytes("<a/>"))))
        .hasMessageContaining("workbook");
    byte[] zip = Specimens.zip(Map.of("r.csv", bytes(table("time", 20, TIME))));
    zip[new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;
    refused(zip).hasMessageContaining("damaged");
  }

  @ParameterizedTest
  @CsvSource({
    "bridge_%s_2024031%d.csv, value, true",
    "%2$d%1$s.csv, %s, true",
    "%s/2024-03-1%d.csv, value, true",
    "run%2$d/%1$s.csv, %s, false",
    "run%2$d_%1$s.txt, acc, false",
    "%s_00%d.csv, %s, false"
  })
  void filesOfOneChannelEachAreJoinedForEachRun(String name, String column, boolean dated)
      throws IOException {
    for (int run = 0; run < 2; run++) {
      int first = run * 12_000;
      for (String sensor : List.of("a", "b")) {
        put(
            format(name, sensor, run),
            bytes(
                "time,"
                    + format(column, sensor)
                    + "\n"
                    + rows(
                        20 + run,
                        i ->
                            (dated ? TIME.apply(first + i) : format("%.3f", i / 200.0))
                                + ","
                                + (sensor.equals("a") ? value(i) : -value(i)))));
      }
    }
    List<RecordingReader.Entry> found = find(Map.of());
    assertThat(found).hasSize(2);
    assertThat(found.get(1).files()).isEqualTo(files.subList(2, 4));
    assertWhole(Loaded.of(found.get(0)), 20, 200);
    assertWhole(Loaded.of(found.get(1)), 21, 200);
  }

  @Test
  void channelFilesLieAtTheirOwnTimesAndOnlyThoseReadNeedOneRate() throws IOException {
    put("a.csv", bytes("time,value\n" + rows(9, i -> TIME.apply(i) + ",1.5")));
    put("b.csv", bytes("time,value\n" + rows(9, i -> TIME.apply(i + 2) + ",2.5")));
    put("slow.csv", bytes("time,value\n" + rows(9, i -> TIME.apply(i * 200) + ",20.5")));
    assertThatThrownBy(() -> Loaded.of(find(Map.of()).get(0)))
        .hasMessageContainingAll("\"slow\" has 1 Hz", "--sensors");
    Loaded loaded = Loaded.of(find(Map.of("expected", "a\nb")).get(0));
    assertThat(loaded.channel("a")).hasSize(11).endsWith(1.5, GAP, GAP);
    assertThat(loaded.channel("b")).startsWith(GAP, GAP, 2.5);
  }

  @Test
  void aPatternJoinsFilesOfSeveralSensorsThatWouldFollowEachOther() throws IOException {
    put("x-north.csv", bytes(table("time", 20, TIME)));
    put("x-south.csv", bytes(table("time", 20, TIME)));
    assertThat(find(Map.of())).hasSize(2);
    assertThat(
            Loaded.of(find(Map.of("channel-files", "*-{sensor}.csv", "sensors", "*/b")).get(0))
                .sensors())
        .containsExactly("north/b", "south/b");
    assertThatThrownBy(() -> find(Map.of("channel-files", "{sensor}.txt")))
        .hasMessageContaining("fits none");
  }

  @Test
  void aZipOfCsmipChannelsIsOneRecording() throws IOException {
    Loaded loaded =
        read(
            Specimens.zip(
                Map.of(
                    "CHAN001.V2",
                    bytes(Specimens.csmip(1, "50.0")),
                    "CHAN001.V3",
                    bytes("spectra"),
                    "CHAN002.V2",
                    bytes(Specimens.csmip(2, "50.0")))));
    assertThat(loaded.sensors()).containsExactly("ch01", "ch02");
    assertThat(loaded.channel("ch02")).containsExactly(0.5, -100.25, 2);
  }
}
