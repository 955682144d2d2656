package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.RecordingReader;

/** Files as instruments in the field write them. */
class FieldFilesTest extends WithFiles {
  private static final Instant START = Instant.parse("2024-05-01T00:00:00Z");
  private static final int ROWS = 60;

  private static String time(int row) {
    return START.plusMillis(10L * row).toString();
  }

  private static String slist(String name, int sign, String layout) {
    String header =
        "TIMESERIES %s, 60 samples, 100 sps, 2024-05-01T00:00:00.000000, %s, FLOAT, Counts\n"
            .formatted(name, layout);
    return header
        + (layout.equals("SLIST")
            ? rows(
                ROWS / 6,
                line ->
                    IntStream.range(6 * line, 6 * line + 6)
                        .mapToObj(i -> Double.toString(sign * value(i)))
                        .collect(Collectors.joining("\t")))
            : rows(ROWS, i -> time(i) + "  " + sign * value(i)));
  }

  private static String geoCsv(String name, int sign) {
    return """
        # dataset: GeoCSV 2.0
        # SID: %s
        # sample_count: 60
        # sample_rate_hz: 100.0
        # start_time: 2024-05-01T00:00:00.000000Z
        # field_unit: UTC, Counts
        Time, Sample
        """
            .formatted(name)
        + rows(ROWS, i -> time(i) + ", " + sign * value(i));
  }

  @ParameterizedTest
  @ValueSource(strings = {"SLIST", "TSPAIR", "GeoCSV"})
  void eachBlockOfSeismicTextIsOneSensorInOneFileOrInMany(String layout) throws IOException {
    BiFunction<String, Integer, String> block =
        (name, sign) -> layout.equals("GeoCSV") ? geoCsv(name, sign) : slist(name, sign, layout);
    Loaded joined = read(block.apply("a", 1) + block.apply("b", -1));
    assertWhole(joined, ROWS, 100);
    assertThat(joined.began()).contains(START);
    List<Path> files =
        List.of(
            Files.writeString(folder.resolve("1.txt"), block.apply("a", 1)),
            Files.writeString(folder.resolve("2.txt"), block.apply("b", -1)));
    assertWhole(Loaded.of(new FileRecordingReader().find(files, Map.of()).get(0)), ROWS, 100);
    refused(block.apply("a", 1).replaceFirst(".*\n$", ""))
        .hasMessageContaining("declares 60 samples");
  }

  @Test
  void aBlockWhoseTimesLeaveItsHeaderIsRefused() {
    refused(geoCsv("a", 1).replace(time(30), time(90)))
        .hasMessageContainingAll("line 38", "not the next sample");
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 100, 300, 450, 590})
  void aLoggersRowForAnEventIsNoSample(int seconds) {
    IntFunction<String> event = i -> START.plusSeconds(600L * i + seconds) + ",,,Logged\n";
    String text =
        "time,a,b,Host Connect\n"
            + rows(
                300,
                i ->
                    (i == 1 || i == 200 ? event.apply(i - 1) : "")
                        + START.plusSeconds(600L * i)
                        + ","
                        + (i == 50 ? "," : values(i))
                        + ",");
    assertWhole(read(text, "sensors", "a,b"), 300, 1 / 600.0, i -> i == 50);
  }

  @Test
  void midnightMayHaveTheDateOfTheDayThatEnds() {
    assertWhole(
        read(
            table(
                "time",
                100,
                i ->
                    START
                        .plusSeconds(3600L * (i + 1) - ((i + 1) % 24 == 0 ? 86_400 : 0))
                        .toString())),
        100,
        1 / 3600.0);
  }

  /** The angle is that of a mode from one sample to the next. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.9, 1.57, 2.2, 3})
  void wholeSecondsWithTheNewestFirstAreReadInEitherOrderWithinASecondWhateverTheFrequency(
      double angle) {
    List<String> lines = swinging(angle, 1000);
    double[] truth =
        lines.stream().mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1])).toArray();
    List<String> sorted =
        lines.stream()
            .sorted(Comparator.<String, String>comparing(line -> line.split(",", -1)[0]).reversed())
            .toList();
    assertThat(read("time,a\n" + String.join("\n", sorted)).channel("a")).containsExactly(truth);
    assertThat(read(newestFirst("time,a\n" + String.join("\n", lines))).channel("a"))
        .containsExactly(truth);
  }

  @Test
  void anOrderWithinASecondThatTheReadingsDoNotShowIsRefused() {
    // Each second is one whole swing, which joins up either way.
    refused(
            newestFirst(
                "time,a\n"
                    + rows(400, i -> START.plusSeconds(i / 20) + "," + Math.sin(i * Math.PI / 10))))
        .hasMessageContaining("do not show the order");
  }

  private static List<String> swinging(double angle, int count) {
    Random random = new Random(1);
    double[] motion = new double[count + 2];
    for (int i = 2; i < motion.length; i++) {
      motion[i] =
          1.96 * Math.cos(angle) * motion[i - 1] - 0.9604 * motion[i - 2] + random.nextGaussian();
    }
    return IntStream.range(0, count)
        .mapToObj(i -> START.plusSeconds(i / 50) + "," + motion[i + 2])
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aUniversalFileMayListItsTimes(boolean binary) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (int node = 1; node <= 2; node++) {
      String header =
          Specimens.uffHeader(binary ? "58b     2     2          11         480" : "58", 1, node);
      file.write(
          header
              .replace(
                  format("%10d%10d  0.00000E+00  9.76563E-04", 3, 1),
                  format("%10d%10d  0.00000E+00  0.00000E+00", ROWS, 0))
              .getBytes(StandardCharsets.US_ASCII));
      for (int i = 0; i < ROWS; i++) {
        file.write(
            binary
                ? ByteBuffer.allocate(8)
                    .putFloat(i / 1024f)
                    .putFloat((float) (node * value(i)))
                    .array()
                : format("%13.5E%13.5E%s", i / 1024.0, node * value(i), i % 3 == 2 ? "\n" : "")
                    .getBytes(StandardCharsets.US_ASCII));
      }
      file.write("    -1\n".getBytes(StandardCharsets.US_ASCII));
    }
    Loaded loaded = read(file.toByteArray());
    assertThat(loaded.sensors()).containsExactly("deck:1:+Z", "deck:2:+Z");
    assertThat(loaded.rate()).isEqualTo(1024);
    assertThat(loaded.channel("deck:2:+Z"))
        .containsExactly(IntStream.range(0, ROWS).mapToDouble(i -> 2 * value(i)).toArray());
  }

  @Test
  void formatsThatAreNotReadAndNamesWithoutEndAreRefusedAsSuch() {
    refused("000001D DECK   HNZXX\7\350\0\172".getBytes(StandardCharsets.ISO_8859_1))
        .hasMessageContaining("miniSEED");
    refused("RIFF\1\2\3\0WAVEfmt ").hasMessageContaining("WAV file");
    refused("time,a," + "x".repeat(70_000) + "\n" + rows(ROWS, i -> time(i) + "," + values(i)))
        .hasMessageContaining("over the limit of 1,000 characters");
  }

  @Test
  void aZipInAZipIsOpenedOnceForAllItsMembers() throws IOException {
    Map<String, byte[]> members = new TreeMap<>();
    IntStream.range(0, 200)
        .forEach(
            i ->
                members.put(
                    i + ".csv",
                    table("time", ROWS, FieldFilesTest::time).getBytes(StandardCharsets.UTF_8)));
    Path outer =
        Files.write(
            folder.resolve("outer.zip"),
            Specimens.zip(Map.of("inner.zip", Specimens.zip(members))));
    List<RecordingReader.Entry> entries = new FileRecordingReader().find(List.of(outer), Map.of());

    // Whatever unpacked the inner zip again would now fail.
    FileTime modified = Files.getLastModifiedTime(outer);
    Files.setLastModifiedTime(Files.write(outer, new byte[(int) Files.size(outer)]), modified);
    assertThat(entries).hasSize(200).allSatisfy(entry -> assertWhole(Loaded.of(entry), ROWS, 100));
  }
}
