package org.sensorsieve.cli.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.cli.Beam;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/** From files to windows of 100 samples at 10 Hz. Each sample of "a" tells its true place. */
class RecordingHistoryTest {
  private static final Instant NOON = Instant.parse("2024-03-14T12:00:00Z");
  private static final Model MODEL =
      new Model(
          List.of("a", "b"),
          List.of(1.0, 1.0),
          10,
          25,
          List.of(),
          new TrainingReport(0, List.of(), List.of(), List.of(), List.of()));

  @TempDir Path folder;
  private final StringWriter told = new StringWriter();
  private final List<RecordingHistory.Piece> pieces = new ArrayList<>();
  private Optional<String> temperature = Optional.empty();

  private static double value(int row) {
    return row + 0.25 * Math.sin(row);
  }

  private Path file(String name, Instant start, int from, int to, String... names) {
    List<String> columns = names.length == 0 ? MODEL.sensors() : List.of(names);
    double[][] channels = new double[columns.size()][];
    Arrays.fill(
        channels, IntStream.range(from, to).mapToDouble(RecordingHistoryTest::value).toArray());
    return Beam.write(folder.resolve(name), columns, Window.adopt(start, 10, channels));
  }

  private Path dated(String name, int from, int to, String... names) {
    return file(name, NOON.plusMillis(100L * from), from, to, names);
  }

  private RecordingHistory.Coverage read(Optional<FileLedger> before) throws IOException {
    pieces.clear();
    PrintWriter err = new PrintWriter(told);
    return new RecordingHistory(
            Inputs.of(List.of(folder.toString()), file -> false),
            new FileOptions(err),
            MODEL,
            false,
            temperature,
            before,
            new Console(err))
        .read(pieces::add);
  }

  private RecordingHistory.Coverage read() throws IOException {
    return read(Optional.empty());
  }

  private Stream<Window> judged() {
    return pieces.stream()
        .filter(piece -> piece.cut().judgeable())
        .map(piece -> piece.cut().window());
  }

  private void assertJudged(int from, int to) {
    assertThat(
            judged()
                .flatMapToDouble(window -> DoubleStream.of(window.channel(0)))
                .mapToInt(v -> (int) Math.round(v))
                .toArray())
        .containsExactly(IntStream.range(from, to).toArray());
  }

  private List<String> skipped(RecordingHistory.Coverage coverage) {
    return coverage.skipped().stream()
        .map(file -> Path.of(file.file()).getFileName().toString())
        .toList();
  }

  @Test
  void datesInTheContentSetTheOrderAndEachTimeIsJudgedOnce() throws IOException {
    dated("z.csv", 0, 230);
    dated("deep/er/a.csv", 200, 400);
    dated("m.csv", 400, 570);
    dated("n-copy.csv", 400, 570);
    RecordingHistory.Coverage coverage = read();
    assertJudged(0, 570);
    assertThat(judged().map(Window::length)).containsExactly(100, 130, 100, 70, 100, 70);
    assertThat(coverage.overlap()).isCloseTo(3, within(1e-9));
    assertThat(skipped(coverage)).containsExactly("n-copy.csv");
    assertThat(coverage.read()).isEqualTo(3);
  }

  @Test
  void filesShorterThanAWindowAreJoinedWhereTheyTouchAndNamedWhereTheyDoNot() throws IOException {
    IntStream.range(0, 8).forEach(i -> dated(i + ".csv", 30 * i, 30 * i + 30));
    dated("lonely.csv", 1000, 1030);
    assertThat(skipped(read())).containsExactly("lonely.csv");
    assertJudged(0, 240);
  }

  @Test
  void undatedFilesFollowEachOtherByNameAndLoseNoSample() throws IOException {
    file("part10.csv", Instant.EPOCH, 200, 300);
    file("part2.csv", Instant.EPOCH, 100, 200);
    file("part1.csv", Instant.EPOCH.plusSeconds(1), 0, 100);
    FileLedger ledger = read().ledger();
    assertJudged(0, 300);
    assertThat(judged().map(window -> window.start().getEpochSecond()))
        .containsExactly(1L, 11L, 21L);
    assertThat(ledger.placeFrom(Instant.ofEpochSecond(14)))
        .contains(new FileLedger.Place(folder.resolve("part2.csv").toString(), 3));
    assertThat(ledger.placeUntil(Instant.ofEpochSecond(21), Duration.ofMillis(100)))
        .contains(new FileLedger.Place(folder.resolve("part2.csv").toString(), 10));
  }

  @Test
  void aCountThatRunsOnFromFileToFileOutranksTheNames() throws IOException {
    file("b.csv", Instant.EPOCH, 0, 100);
    file("a.csv", Instant.ofEpochSecond(10), 100, 200);
    read();
    assertJudged(0, 200);
  }

  @Test
  void aDateInTheNamePlacesAnUndatedFileAndOneWithNeitherIsSkipped() throws IOException {
    dated("a.csv", 100, 200);
    file("z_20240314_1159.csv", Instant.EPOCH, 0, 100);
    file("nameless.csv", Instant.EPOCH, 0, 100);
    assertThat(skipped(read())).containsExactly("nameless.csv");
    assertJudged(0, 200);
    assertThat(judged().findFirst().orElseThrow().start()).isEqualTo(NOON.minusSeconds(60));
  }

  @Test
  void aSerialNumberAfterADateIsNotTakenForATimeOfDay() throws IOException {
    file("20240314_0059.csv", Instant.EPOCH, 0, 100);
    file("20240314_0060.csv", Instant.EPOCH, 100, 200);
    FileLedger ledger = read(Optional.of(FileLedger.EMPTY)).ledger();
    assertJudged(0, 200);
    file("20240314_0061.csv", Instant.EPOCH, 200, 300);
    file("20240313_0061.csv", Instant.EPOCH, 900, 1000);
    assertThat(skipped(read(Optional.of(ledger)))).containsExactly("20240313_0061.csv");
    assertJudged(200, 300);
  }

  @ParameterizedTest
  @CsvSource({
    "acc_20240314_101530.mat,2024-03-14T09:15:30Z",
    "20240314101530123.npy,2024-03-14T09:15:30Z",
    "2024-03-14T10-15-30Z.csv,2024-03-14T10:15:30Z",
    "site-2020-01-01/2024/03/14/1015.csv,2024-03-14T09:15:00Z",
    "2024-03-14 10h15.csv,2024-03-14T09:15:00Z",
    "faulty-20240314-2000Hz.csv,2024-03-13T23:00:00Z",
    "20240314b.csv,2024-03-13T23:00:00Z",
    "20240314_20240315.csv,2024-03-13T23:00:00Z",
    "20240231.csv,",
    "serial-120240314.csv,",
    "14-03-2024.csv,"
  })
  void aNameTellsItsDateOnlyYearFirst(String name, Instant date) {
    assertThat(
            NameDates.of(name, ZoneId.of("Europe/Oslo")).map(named -> named.instant(Instant.EPOCH)))
        .isEqualTo(Optional.ofNullable(date));
  }

  @Test
  void badFilesAreNamedAndOneThatLacksASensorIsCheckedWithoutIt() throws IOException {
    dated("1.csv", 0, 100, "b", "a", "spare");
    dated("2.csv", 100, 200, "a");
    dated("other.csv", 100, 200, "x", "y");
    Files.write(folder.resolve("empty.csv"), new byte[0]);
    Files.writeString(folder.resolve(".hidden"), "no recording");
    assertThat(skipped(read())).containsExactly("empty.csv", "other.csv");
    assertJudged(0, 200);
    assertThat(pieces)
        .extracting(piece -> piece.cut().absent())
        .containsExactly(Set.of(), Set.of(1));
    assertThat(told.toString()).contains("2.csv lacks 1 sensor of the model: b.");
  }

  @Test
  void aFileThatBreaksHalfWayCountsUpToThere() throws IOException {
    Path broken = dated("1.csv", 0, 9000);
    List<String> lines = new ArrayList<>(Files.readAllLines(broken));
    lines.set(8001, lines.get(8001).replaceFirst(",.*", ",what,ever"));
    Files.write(broken, lines);
    dated("2.csv", 9000, 9100);
    RecordingHistory.Coverage coverage = read();
    assertThat(skipped(coverage)).containsExactly("1.csv");
    assertThat(coverage.read()).isEqualTo(2);
    assertThat(judged().mapToInt(Window::length).sum()).isBetween(4000, 8100);
  }

  @Test
  void anArchiveWithNothingToJudgeIsRefused() throws IOException {
    dated("1.csv", 0, 100, "c");
    dated("2.csv", 100, 200, "c");
    assertThatThrownBy(this::read)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("lacks 2 sensors");
  }

  @Test
  void aLaterRunReadsWhatIsNewOrHasGrownAndWaitsWithTooShortAnEnd() throws IOException {
    dated("1.csv", 0, 100);
    dated("2.csv", 100, 200);
    dated("3.csv", 200, 230);
    FileLedger first = read(Optional.of(FileLedger.EMPTY)).ledger();
    assertJudged(0, 200);
    Files.setLastModifiedTime(folder.resolve("1.csv"), FileTime.from(NOON));
    dated("4.csv", 230, 400);
    RecordingHistory.Coverage second = read(Optional.of(first));
    assertJudged(200, 400);
    assertThat(second.skipped()).isEmpty();
    dated("4.csv", 230, 500);
    dated("late.csv", -200, -100);
    RecordingHistory.Coverage third = read(Optional.of(second.ledger()));
    assertJudged(400, 500);
    assertThat(skipped(third)).containsExactly("late.csv");
    assertThat(read(Optional.of(third.ledger())).known()).isEqualTo(5);
    assertThat(pieces).isEmpty();
  }

  @Test
  void anUndatedFileThatGrewGoesOnAndOneThatWasOverwrittenIsNew() throws IOException {
    file("today.csv", Instant.EPOCH, 0, 100);
    FileLedger first = read(Optional.of(FileLedger.EMPTY)).ledger();
    file("today.csv", Instant.EPOCH, 0, 200);
    FileLedger second = read(Optional.of(first)).ledger();
    assertJudged(100, 200);
    file("today.csv", Instant.EPOCH, 200, 500);
    read(Optional.of(second));
    assertJudged(200, 500);
    assertThat(judged().findFirst().orElseThrow().start()).isEqualTo(Instant.ofEpochSecond(20));
  }

  @Test
  void eachWindowGetsTheMeanOfTheTemperatureColumns() throws IOException {
    dated("1.csv", 0, 200, "a", "b", "T1", "T2");
    dated("2.csv", 200, 300);
    temperature = Optional.of("T*");
    read();
    assertThat(pieces)
        .extracting(piece -> Math.floor(piece.temperature()))
        .containsExactly(49.0, 149.0, Double.NaN);
    assertThat(told.toString()).contains("without a temperature", "--temperature");
  }

  @Test
  void patternsMatchNamesAndFoldersAndListEachFileOnce() throws IOException {
    for (String name : List.of("a1.csv", "a[2].csv", "b.txt", "sub/a3.csv", "sub/deep/a4.csv")) {
      dated(name, 0, 2);
    }
    assertThat(found("a*.csv")).containsExactly("a1.csv", "a[2].csv");
    assertThat(found("**/a?.csv", "a1.csv")).containsExactly("a1.csv", "a3.csv", "a4.csv");
    assertThat(found("s*")).containsExactly("a3.csv", "a4.csv");
    assertThatThrownBy(() -> found("*.mat")).hasMessageContaining("No file matches");
  }

  private List<String> found(String... patterns) throws IOException {
    return Inputs.of(
            Stream.of(patterns).map(pattern -> folder + "/" + pattern).toList(), file -> false)
        .files()
        .stream()
        .map(file -> file.getFileName().toString())
        .toList();
  }
}
