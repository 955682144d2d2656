package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

class WideTableTest extends WithFiles {
  private static final String CLEAN =
      "time,north,süd\n"
          + rows(40, i -> format("%.3f,%.4f,%.2f", i / 200.0, Math.sin(i), 2000 * Math.cos(i)));

  static Stream<Named<String>> resaved() {
    String body = CLEAN.substring(CLEAN.indexOf('\n') + 1);
    return Stream.of(
        Named.of("Windows line ends", CLEAN.replace("\n", "\r\n")),
        Named.of("old Mac line ends", CLEAN.replace('\n', '\r')),
        Named.of("tabs", CLEAN.replace(',', '\t')),
        Named.of("bars", CLEAN.replace(',', '|')),
        Named.of("runs of spaces", "# " + CLEAN.replace(",", "  \t ")),
        Named.of("decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
        Named.of("quoted decimal commas", CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ',')),
        Named.of("padded quotes", CLEAN.replaceAll("[^,\n]+", " \"$0\"")),
        Named.of("thousands", CLEAN.replace(',', ';').replaceAll("(\\d)(\\d{3})\\.", "$1,$2.")),
        Named.of("Excel's first line", "sep=;\n" + CLEAN.replace(',', ';')),
        Named.of("titles", "Bridge 7\nRate,200\nExported,2024-03-01\n\n" + CLEAN),
        Named.of("groups and units", ",Deck,\ntime,north,süd\ns,g,m/s2\n" + body),
        Named.of(
            "empty rows and comments",
            CLEAN.replace("\n0.100,", "\n\n,,\n# moved\n0.100,") + ",,\n"),
        Named.of("a repeated header", CLEAN.replace("\n0.100,", "\ntime,north,süd\n0.100,")),
        Named.of("a repeated row", CLEAN.replaceAll("(0\\.100,.*\n)", "$1$1")),
        Named.of(
            "R's unnamed row numbers",
            "time,north,süd\n" + rows(40, i -> (i + 1) + "," + body.lines().toList().get(i))),
        Named.of(
            "a stamp split by spaces",
            "time north süd\n"
                + body.replace(',', ' ').replaceAll("(?m)^0", "2024-03-14 10:00:00")),
        Named.of("a total", CLEAN + "Total,1.5,2.5\n"),
        Named.of("a last row cut short", CLEAN + "0.200,0.7"),
        Named.of("trailing separators", CLEAN.replace("\n", ",\n")),
        Named.of(
            "a counter and a comment",
            "n,time,north,süd,who\n"
                + rows(40, i -> i + "," + body.lines().toList().get(i) + ",Ann")),
        Named.of(
            "the newest row first",
            "time,north,süd\n" + rows(40, i -> body.lines().toList().get(39 - i))));
  }

  @ParameterizedTest
  @MethodSource("resaved")
  void aResavedFileReadsLikeTheCleanOne(String text) {
    assertClean(read(text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void theEncodingIsFound(String encoding, boolean marked) {
    assertClean(read(((marked ? "\ufeff" : "") + CLEAN).getBytes(Charset.forName(encoding))));
  }

  @Test
  void gzipIsUnpackedAndRefusedWhenCutShort() throws IOException {
    byte[] packed = Specimens.gzip(CLEAN.getBytes(StandardCharsets.UTF_8));
    assertClean(read(packed));
    refused(Arrays.copyOf(packed, packed.length - 30)).hasMessageContaining("cut short");
  }

  private static void assertClean(Loaded loaded) {
    assertThat(loaded.sensors()).containsExactly("north", "süd");
    assertThat(loaded.rate()).isEqualTo(200);
    assertThat(loaded.channel("north"))
        .containsExactly(IntStream.range(0, 40).mapToDouble(Math::sin).toArray(), within(5e-5));
    assertThat(loaded.channel("süd"))
        .containsExactly(
            IntStream.range(0, 40).mapToDouble(i -> 2000 * Math.cos(i)).toArray(), within(5e-3));
  }

  @Test
  void anotherCodePageIsWarnedOfAndCanBeNamed() {
    byte[] cyrillic = CLEAN.replace("süd", "юг").getBytes(Charset.forName("windows-1251"));
    assertThat(read(cyrillic).warned()).contains("line 1", "--encoding");
    assertThat(read(cyrillic, "encoding", "windows-1251").sensors()).contains("юг");
  }

  @Test
  void aFileWithoutTimesNeedsARate() {
    String text = "a,b\n1.5,2\n3,4\n";
    refused(text).hasMessageContaining("--rate");
    assertThat(read(text, "rate", "50").channel("a")).containsExactly(1.5, 3);
  }

  @Test
  void aFileWithoutNamesGetsNumberedGivenOrExpectedOnes() {
    String text = CLEAN.substring(CLEAN.indexOf('\n') + 1);
    assertThat(read(text).sensors()).containsExactly("column1", "column2");
    assertClean(read(text, "names", "north,süd"));
    Loaded expected = read(text, "expected", "north\nsüd");
    assertClean(expected);
    assertThat(expected.warned()).contains("model's order");
  }

  @Test
  void numbersCanBeNames() {
    Loaded loaded = read(CLEAN.replace("north,süd", "101,102"));
    assertThat(loaded.sensors()).containsExactly("101", "102");
    assertThat(loaded.samples().length()).isEqualTo(40);
  }

  @Test
  void placeholdersAreMissingUnlessTheSensorReadsNearThem() {
    String text =
        "time,a,counts\n0,1.5,-1010\n0.5,NAN,-999\n1,-9999,-990\n1.5,#N/A,-1\n2,-999,\n2.5,9.9e37,7\n";
    assertThat(read(text).channel("a")).containsExactly(1.5, GAP, GAP, GAP, GAP, GAP);
    assertThat(read(text).channel("counts")).containsExactly(-1010, -999, -990, -1, GAP, 7);
    assertThat(read(text, "missing", "none,1.5").channel("a"))
        .containsExactly(GAP, GAP, -9999, GAP, -999, 9.9e37);
  }

  @Test
  void aWordAmongTheNumbersIsRefusedUntilItIsExplained() {
    String text = CLEAN.replaceAll("\n0.100,[^,]*", "\n0.100,OFF");
    refused(text).hasMessageContainingAll("line 22", "\"OFF\"", "north", "--missing");
    assertThat(read(text, "missing", "off").channel("north")[20]).isNaN();
  }

  @Test
  void decimalsThatCouldBeThousandsAreNotGuessed() {
    String text = "time\ta\n0\t1,234\n1\t2,500\n";
    refused(text).hasMessageContainingAll("line 2", "1,234", "--decimal");
    assertThat(read(text, "decimal", "comma").channel("a")).containsExactly(1.234, 2.5);
    assertThat(read(text, "decimal", "point").channel("a")).containsExactly(1234, 2500);
  }

  @Test
  void unreadableDataAtTheEndIsNotTakenForAFooter() {
    refused("time;a\n" + rows(5000, i -> i + (i < 4990 ? ";0" : ";0,5")))
        .hasMessageContainingAll("line 4992", "--decimal");
    refused(CLEAN + rows(25, i -> "later,1,2")).hasMessageContainingAll("line 42", "later");
    refused("time;a\n" + rows(5000, i -> (i < 4900 ? "" + i : "later") + ";0"))
        .hasMessageContainingAll("line 4902", "later");
  }

  @Test
  void aNameMatchesWithAUnitAfterItButNotWithAnIndex() {
    assertThat(read(CLEAN.replace("north", "North [m/s2]"), "sensors", "north").sensors())
        .containsExactly("North [m/s2]");
    refused(CLEAN.replace("north", "north(2)"), "sensors", "north")
        .hasMessageContaining("north(2)");
  }

  @Test
  void aRowThatDoesNotFitTheTableIsRefused() {
    refused(CLEAN.replace("\n0.100,", "\n0.100,7,")).hasMessageContainingAll("line 22", "4 cells");
    refused(CLEAN.replace("\n0.100,", "\n0.100,\""))
        .hasMessageContainingAll("line 22", "quotation mark");
    refused(CLEAN.replace(",süd", "")).hasMessageContainingAll("line 1", "2 names", "--names");
    refused(CLEAN.replace("süd", "north"))
        .hasMessageContainingAll("line 1", "Two columns", "--names");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"B_2,a1|b 2,A1", "a*|A1,A2", "2-3|A2,b 2", "1,?2|A1,A2"})
  void sensorsArePickedByNamePatternOrPosition(String picked, String names) {
    assertThat(read("time,A1,A2,b 2\n0,1,2,3\n0.5,4,5,6\n", "sensors", picked).sensors())
        .containsExactly(names.split(","));
  }

  @Test
  void aSensorThatIsNotThereIsNamed() {
    refused(CLEAN, "sensors", "east").hasMessageContainingAll("east", "north, süd");
  }

  @Test
  void aColumnThatIsNotExpectedNeedNotBeReadable() {
    assertThat(read(CLEAN.replaceAll("\n0.100,[^,]*", "\n0.100,OFF"), "expected", "SÜD").sensors())
        .containsExactly("süd");
  }

  @Test
  void whatIsPastALimitOrNoTableIsRefused() {
    refused("1,".repeat(20_001) + "1\n").hasMessageContaining("20,000 columns");
    refused("1".repeat(5 << 20)).hasMessageContaining("4 million characters");
    refused("PK\3\4 and so on").hasMessageContaining("damaged");
    refused("time,a,b\n").hasMessageContaining("no rows of numbers");
    refused("").hasMessageContaining("empty");
    assertThatThrownBy(() -> Loaded.of(folder)).hasMessageContaining("folder");
    assertThatThrownBy(() -> Loaded.of(folder.resolve("gone")))
        .hasMessageContaining("no such file");
  }

  @Test
  void aRecordingComesInWindowsAndWarnsOnceHoweverOftenItIsRead() {
    List<String> warnings = new ArrayList<>();
    Path file = write(CLEAN.replaceAll("0\\.100,.*\n", "").getBytes(StandardCharsets.UTF_8));
    Recording recording = new FileRecordingReader().open(file, Map.of(), warnings::add);
    List<Window> windows = new ArrayList<>();
    recording.read(16, windows::add);
    recording.read(16, windows::add);
    assertThat(windows).extracting(Window::length).containsExactly(16, 16, 8, 16, 16, 8);
    assertThat(windows.get(1).start()).isEqualTo(Instant.ofEpochMilli(80));
    assertThat(warnings).hasSize(1);
  }
}
