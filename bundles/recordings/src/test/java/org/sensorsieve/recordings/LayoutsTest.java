package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutsTest extends WithFiles {
  private static final IntFunction<String> TIME = stamps("yyyy-MM-dd'T'HH:mm:ss.SSS", 200);

  /** Past the rows from which the layout is learnt. */
  private static final int LONG = 4200;

  @ParameterizedTest
  @ValueSource(ints = {50, LONG})
  void columnsFollowALaterHeaderByName(int first) {
    String later =
        rows(50, i -> -value(first + i) + "," + TIME.apply(first + i) + "," + value(first + i));
    assertWhole(read(table("time", first, TIME) + "B,time,a\n" + later), first + 50, 200);
    String exported =
        rows(
            100,
            i ->
                (i % 2 == 0 ? "a," + value(first + i / 2) : "b," + -value(first + i / 2))
                    + ","
                    + TIME.apply(first + i / 2));
    assertWhole(read(export("time", first, TIME) + "tag,value,time\n" + exported), first + 50, 200);
  }

  @Test
  void aLaterHeaderMayDropASensorButNotChangeItsUnit() {
    Loaded loaded =
        read(table("time", 50, TIME) + "time,a\n" + rows(2, i -> TIME.apply(50 + i) + ",7.5"));
    assertThat(loaded.channel("a")).endsWith(7.5, 7.5);
    assertThat(loaded.channel("b")).endsWith(-value(49), GAP, GAP);
    assertThat(loaded.warned()).contains("line 52", "lacks column \"b\"");
    String body = rows(20, i -> TIME.apply(i) + ",1.5,2.5");
    String more = TIME.apply(20) + ",1.5,2.5\n";
    refused("time,a [mm],b\n" + body + "time,a [m],b\n" + more)
        .hasMessageContainingAll("line 22", "another unit");
    refused("time,a,b\n,mm,g\n" + body + "time,b,a\n,g,m\n" + more)
        .hasMessageContainingAll("line 24", "from \"mm\" to \"m\"");
    assertThat(read("time,a,b\n,mm,g\n" + body + "time,b,a\n,g,mm\n" + more).channel("a"))
        .endsWith(1.5, 2.5);
  }

  @Test
  void joinedFilesThatEachCountFromZeroFollowEachOtherWithAWarning() {
    Loaded loaded =
        read(
            table("time", 50, i -> format("%.3f", i / 200.0))
                + "time,a,b\n"
                + rows(50, i -> format("%.3f,", i / 200.0) + values(50 + i)));
    assertWhole(loaded, 100, 200);
    assertThat(loaded.warned()).contains("line 53", "starts again");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Good|True|False",
        "IsValid|1|0",
        "Questionable|False|True",
        "StatusCode|Good|BadSensorFailure",
        "Quality,OPCQuality|0,192|1,24",
        "dataintegrity|192|0"
      })
  void aReadingOfBadQualityIsMissingInEveryShape(String names, String good, String bad) {
    IntPredicate lost = i -> i >= 40 && i < 50;
    IntFunction<String> marked = i -> TIME.apply(i) + "," + (lost.test(i) ? bad : good);
    assertWhole(read(export("time," + names, 60, marked)), 60, 200, lost);
    assertWhole(read(table("time," + names, 60, marked)), 60, 200, lost);
    assertWhole(read(table("time," + names, 60, marked), "good-quality", "any"), 60, 200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,a_quality,b,b_quality",
        "a,Quality,b,Quality",
        "a,a.Status,b,b.Status",
        "a,Q a,b,Q b"
      })
  void eachSensorMayHaveAColumnOfQualities(String names) {
    Loaded loaded =
        read(
            "time,"
                + names
                + "\n"
                + rows(LONG, i -> TIME.apply(i) + ",1.5,192,2.5," + (i == LONG - 2 ? 0 : 192)));
    assertThat(loaded.sensors()).containsExactly("a", "b");
    assertThat(loaded.channel("a")).containsOnly(1.5);
    assertThat(loaded.channel("b")).endsWith(2.5, GAP, 2.5);
  }

  @Test
  void aFlowNamedQAndAMachinesStatusAreNoQualities() {
    assertThat(
            read("time,Q,Status,h\n"
                    + rows(
                        20,
                        i -> TIME.apply(i) + "," + i % 3 + (i < 9 ? ",idle" : ",running") + ",1.5"))
                .channel("Q"))
        .startsWith(0, 1, 2)
        .doesNotContain(GAP);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "_field,_measurement,sensor_id|accel,bridge,%s",
        "_field,_measurement,site|%s,bridge,north",
        "name,place|bridge,%s",
        "path,unit|%s,mm"
      })
  void theColumnThatTellsTheSensorsApartIsFoundEvenPastTheFirstRows(String names, String cells) {
    assertWhole(
        read(
            "_time,_value,"
                + names
                + "\n"
                + rows(
                    2 * LONG,
                    i ->
                        TIME.apply(i % LONG)
                            + ","
                            + (i < LONG ? value(i) : -value(i - LONG))
                            + ","
                            + format(cells, i < LONG ? "a" : "b"))),
        LONG,
        200);
  }

  @Test
  void aSensorMayBeNamedByTwoColumnsOrByATagAndAColumn() {
    Loaded axes =
        read(
            "time,sensor,axis,value,state\n"
                + rows(
                    80,
                    i ->
                        TIME.apply(i / 4)
                            + ",N"
                            + i / 2 % 2
                            + ","
                            + "XZ".charAt(i % 2)
                            + ","
                            + i
                            + (i < 40 ? ".5,idle" : ".5,busy")));
    assertThat(axes.sensors()).containsExactly("N0/X", "N0/Z", "N1/X", "N1/Z");
    assertThat(axes.channel("N1/X")).hasSize(20).startsWith(2.5, 6.5);
    Loaded nodes =
        read(
            "time,device,x,y\n"
                + rows(
                    2 * LONG,
                    i -> TIME.apply(i % LONG) + "," + (101 + i / LONG) + "," + values(i)));
    assertThat(nodes.sensors()).containsExactly("101/x", "101/y", "102/x", "102/y");
    assertThat(nodes.channel("102/y")).hasSize(LONG).startsWith(-value(LONG));
  }

  @Test
  void anExportWhoseTagsAreBlankIsRefused() {
    refused(export("time", 30, TIME).replaceAll(",[ab],", ",,"))
        .hasMessageContaining("names no tags");
  }

  @Test
  void anExportCanBeReadWithoutItsTimes() {
    assertWhole(
        read(export("time", 30, i -> "2024-03-15 14:07:50"), "time-column", "none", "rate", "50"),
        30,
        50);
  }

  @Test
  void timeColumnsOfTheirOwnMustAgreeOrBeAligned() {
    IntFunction<String> paired =
        shift ->
            "Timestamp,a,Timestamp,b\n"
                + rows(
                    40,
                    i ->
                        TIME.apply(i)
                            + ","
                            + value(i)
                            + ","
                            + TIME.apply(i + shift)
                            + ","
                            + -value(i + shift));
    assertWhole(read(paired.apply(0)), 40, 200);
    refused(paired.apply(2)).hasMessageContainingAll("line 2", "--align");
    assertThat(read(paired.apply(2), "align", "true").channel("b"))
        .hasSize(42)
        .startsWith(GAP, GAP, -value(2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Logged on the north pier",
        "# North pier west",
        "Recorded at noon",
        "# Site: P3 U2"
      })
  void aSentenceIsNotARowOfNames(String sentence) {
    assertThat(
            read(sentence
                    + "\n"
                    + rows(30, i -> format("%.3f ", i / 200.0) + values(i).replace(',', ' ')))
                .sensors())
        .containsExactly("column1", "column2");
  }

  @Test
  void betweenSpacesAUnitBelongsToItsNameAndOtherExtraWordsAreRefused() {
    String body = rows(30, i -> format("%.3f ", i / 200.0) + values(i).replace(',', ' '));
    assertThat(read("Time [s] a [g] b [g]\n" + body).sensors()).containsExactly("a [g]", "b [g]");
    refused("Time Acc X Acc Y\n" + body).hasMessageContaining("--names");
    assertWhole(read("Time Acc X Acc Y\n" + body, "names", "a,b"), 30, 200);
  }

  @Test
  void aHeaderThatNamesOnlyTheFirstColumnsIsRefused() {
    String body = rows(30, i -> TIME.apply(i) + "," + values(i) + ",1.5,2.5,3.5,4.5,5.5");
    refused("Timestamp,a,\n" + body).hasMessageContainingAll("2 names", "--names");
    assertThat(read("Timestamp,a,\n" + body, "names", "a,b,c,d,e,f,g").channel("g"))
        .containsOnly(5.5);
  }

  @Test
  void oneChannelWrappedOverLinesIsNotSeveralSensors() {
    refused(
            "A record of the shaking\nNPTS= 60, DT= .005 SEC\n"
                + rows(20, i -> values(i).replace(',', ' ') + " 0.5"),
            "rate",
            "200")
        .hasMessageContaining("60 values of one channel");
  }

  @Test
  void unitsInCellsAreDroppedUnlessASensorsUnitChanges() {
    String table =
        table("time", 60, TIME)
            .replaceAll("(\\.[27]5),", "$1 mm,")
            .replaceAll("(\\.[27]5)\n", "$1°C\n");
    assertWhole(read(table), 60, 200);
    assertWhole(
        read(
            export("time", 60, TIME).replaceAll("(,a,.*)", "$1 mm").replaceAll("(,b,.*)", "$1 kN")),
        60,
        200);
    refused(table + TIME.apply(60) + ",1.25 m,3.25°C\n")
        .hasMessageContainingAll("line 62", "from mm to m");
  }

  @Test
  void aRowThatStopsWithinANumberLosesThatNumber() {
    String text = table("time", 60, TIME);
    assertWhole(
        read(text.replace(TIME.apply(30) + "," + values(30), TIME.apply(30) + ",1")),
        60,
        200,
        i -> i == 30);
    assertWhole(
        read(text.replace(TIME.apply(30) + "," + values(30), TIME.apply(30).substring(0, 15))),
        60,
        200,
        i -> i == 30);
    assertWhole(read(text.strip()), 60, 200);
    assertThat(read(text.substring(0, text.length() - 2)).channel("b")).endsWith(-value(58), GAP);
    String export = export("time", 60, TIME);
    assertThat(read(export.substring(0, export.length() - 2)).channel("b"))
        .endsWith(-value(58), GAP);
  }

  @Test
  void wholeNumbersBesidePaddedGroupsShowThatACommaIsNoDecimalMark() {
    assertThat(read("time;a\n" + rows(40, i -> i + ";" + format("%,d", 910 + 10 * i))).channel("a"))
        .startsWith(910)
        .endsWith(1300);
  }

  @ParameterizedTest
  @CsvSource({
    "'\n', blank characters",
    "',,\n', over a million rows",
    "'#\n', over a million rows",
    "'0,2,3\n', over a million rows"
  })
  void aFileThatUnpacksToNothingNewIsRefusedLongBeforeItsEnd(String filler, String limit)
      throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(
        Specimens.gzip(
            ("time,a,b\n" + rows(LONG, i -> (i + 1 - LONG) / 2.0 + ",2,3"))
                .getBytes(StandardCharsets.UTF_8)));
    byte[] megabyte =
        Specimens.gzip(filler.repeat((1 << 20) / filler.length()).getBytes(StandardCharsets.UTF_8));
    IntStream.range(0, 20).forEach(i -> file.writeBytes(megabyte));
    refused(file.toByteArray()).message().containsIgnoringCase(limit);
  }
}
