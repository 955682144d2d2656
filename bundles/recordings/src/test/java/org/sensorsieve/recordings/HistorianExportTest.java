package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.recordings.time.BlockRecording;

class HistorianExportTest extends WithFiles {
  private static String export(String header, IntFunction<String> quality) {
    List<String> lines =
        new ArrayList<>(
            rows(
                    60,
                    i ->
                        format(
                            "2024-03-14 10:00:%02d,%s,%d.5,%s",
                            i / 2, i % 2 == 0 ? "a" : "b", i, quality.apply(i)))
                .lines()
                .toList());
    Collections.shuffle(lines, new Random(4));
    return header + String.join("\n", lines) + "\n";
  }

  private static String export(String good, String bad) {
    return export("Timestamp,TagName,Value,Quality\n", i -> i == 2 ? bad : good);
  }

  @ParameterizedTest
  @CsvSource({
    "Good,Bad_NoCommunication",
    "Good,Uncertain",
    "192,0",
    "216,64",
    "100.0,0.0",
    "0,2147483648",
    "0x0,0x80000000"
  })
  void rowsInAnyOrderLandOnTheirTimesAndBadQualityIsMissing(String good, String bad) {
    Loaded loaded = read(export(good, bad));
    assertThat(loaded.sensors()).containsExactly("a", "b");
    assertThat(loaded.rate()).isEqualTo(1);
    assertThat(loaded.channel("a")).hasSize(30).startsWith(0.5, GAP, 4.5).endsWith(58.5);
    assertThat(loaded.channel("b")).startsWith(1.5, 3.5).endsWith(59.5);
  }

  @Test
  void qualitiesOfZeroAndOneAreNotGuessed() {
    refused(export("1", "0")).hasMessageContaining("--good-quality");
    assertThat(read(export("1", "0"), "good-quality", "1").channel("a")).startsWith(0.5, GAP);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Wann,Wo,Wieviel,Güte\n"})
  void theShapeIsSeenWithoutTellingNames(String header) {
    assertThat(read(export(header, i -> i == 2 ? "0" : "192")).channel("a"))
        .startsWith(0.5, GAP, 4.5);
  }

  @Test
  void twoReadingsForOneTimeLeaveItMissingAndManyAreRefused() {
    Loaded loaded =
        read(
            export("Good", "Good")
                + "2024-03-14 10:00:01,b,7,Good\n2024-03-14 10:00:00,b,1.5,Good\n");
    assertThat(loaded.channel("b")).startsWith(1.5, GAP, 5.5);
    assertThat(loaded.warned()).contains("line 62", "two different readings");
    refused(export("Good", "Good"), "rate", "0.25").hasMessageContaining("higher --rate");
  }

  @Test
  void aRowForEachTagIsNeverTakenForAFasterWideTable() {
    String body = rows(90, i -> format("%.1f,%d,0.1,0.2,%d.5", i / 3 / 10.0, i % 3, i));
    assertThat(read("time,node,x,y,z\n" + body).channel("1/z")).hasSize(30).startsWith(1.5, 4.5);
    refused("time,box,x,y,z\n" + body).hasMessageContaining("--tag-column 2");
    assertThat(read("time,box,x,y,z\n" + body, "tag-column", "2").channel("2/z"))
        .startsWith(2.5, 5.5);
    refused("time,value\n" + rows(90, i -> format("%.1f,%d.5", i / 3 / 10.0, i)))
        .hasMessageContaining("no column names the tags");
  }

  @Test
  void anExportLargerThanABlockIsGatheredInPieces() {
    int length = BlockRecording.BLOCK_VALUES / 100 + 500;
    String text =
        "time,tag,value\n"
            + rows(300, i -> format("%d,t%02d,%d.5", i < 200 ? i / 100 : length - 1, i % 100, i));
    List<Window> last = new ArrayList<>();
    new FileRecordingReader()
        .open(write(text.getBytes(StandardCharsets.UTF_8)), Map.of("rate", "1"), warning -> {})
        .read(1000, window -> last.add(window.select(7)));
    Window end = last.get(last.size() - 1);
    assertThat(last.stream().mapToInt(Window::length).sum()).isEqualTo(length);
    assertThat(last.get(0).channel(0)).startsWith(7.5, 107.5, GAP);
    assertThat(end.channel(0)).endsWith(GAP, 207.5);
    assertThat(end.time(end.length() - 1)).isEqualTo(Instant.ofEpochSecond(length - 1));
  }

  @Test
  void theKeyThatAllTagsShareIsNoPartOfTheirNamesUnlessTheModelHasIt() {
    String keyed =
        export("time", 50, i -> format("%.2f", i / 100.0)).replaceAll(",([ab]),", ",sensor=$1,");
    assertWhole(read(keyed), 50, 100);
    assertThat(read(keyed, "expected", "sensor=a\nsensor=b").sensors())
        .containsExactly("sensor=a", "sensor=b");
  }
}
