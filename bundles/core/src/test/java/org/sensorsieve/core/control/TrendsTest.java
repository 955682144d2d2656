package org.sensorsieve.core.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;

class TrendsTest {
  private static final int YEAR = 365 * 24;

  private final Trends trends = new Trends();

  @Test
  void aYearKeepsItsEndsEverySeasonAndTheLastDayInDetail() {
    IntStream.range(0, YEAR).forEach(hour -> trends.add(round(hour, List.of("a"), Status.OK)));
    List<Instant> times =
        trends.calibration("a").gain().stream().map(CalibrationHistory.Point::time).toList();
    assertThat(times).hasSize(512).isSorted().startsWith(at(0)).endsWith(at(YEAR - 1));
    for (int i = 1; i < times.size(); i++) {
      assertThat(Duration.between(times.get(i - 1), times.get(i))).isLessThan(Duration.ofDays(4));
    }
    assertThat(times).filteredOn(time -> time.isAfter(at(YEAR - 25))).hasSizeGreaterThan(16);
    assertThat(trends.structure().modes().get(0).points()).hasSize(512);
  }

  @Test
  void aWildTimestampCostsNoHistory() {
    IntStream.range(0, 10)
        .forEach(hour -> trends.add(round(hour == 5 ? 900_000 : hour, List.of("a"), Status.OK)));
    assertThat(trends.calibration("a").gain())
        .extracting(CalibrationHistory.Point::time)
        .hasSize(10)
        .isSorted();
  }

  @Test
  void historiesFollowTheNamesAndAreReadAsTheyWereWritten() throws IOException {
    trends.add(round(0, List.of("a", "b"), Status.OK));
    trends.add(round(1, List.of("a", "b"), Status.UNKNOWN));
    trends.replaced("b", at(1));
    trends.add(round(2, List.of("b"), Status.FAULTY));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    trends.writeTo(new DataOutputStream(bytes));
    Trends read =
        Trends.readFrom(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));

    assertThat(read.calibration("b")).isEqualTo(trends.calibration("b"));
    assertThat(read.calibration("b").gain())
        .containsExactly(
            new CalibrationHistory.Point(at(0), new Measure(2, 0.25)),
            new CalibrationHistory.Point(at(2), new Measure(1, 0.25)));
    assertThat(read.calibration("b").replacements()).containsExactly(at(1));
    assertThat(read.structure().modes()).isEqualTo(trends.structure().modes()).hasSize(1);
  }

  @Test
  void tenThousandSensorsTakeUnderTenMegabytes() throws IOException {
    List<String> names = IntStream.range(0, 10_000).mapToObj(s -> "S" + s).toList();
    IntStream.range(0, 70).forEach(hour -> trends.add(round(hour, names, Status.OK)));
    DataOutputStream out = new DataOutputStream(OutputStream.nullOutputStream());
    trends.writeTo(out);
    assertThat(out.size()).isLessThan(10_000_000);
  }

  @Test
  void aSlowGroupKeepsItsBiasesBesideAFastGroupsRoundsAndModes() throws IOException {
    List<Verdict> slow = List.of(new Verdict("t", Status.OK, 0, Optional.empty(), ""));
    for (int hour = 0; hour < 2000; hour++) {
      trends.add(round(hour, List.of("a"), Status.OK));
      if (hour % 10 == 9) {
        Assurance.Bias bias = new Assurance.Bias(new Measure(hour, 0.5), "°C", 1);
        List<Assurance> known =
            List.of(
                new Assurance(
                    true, Optional.empty(), Optional.empty(), Map.of(), 1, Optional.of(bias)));
        trends.add(
            new Diagnosis(
                at(hour),
                at(hour),
                slow,
                slow,
                known,
                List.of(),
                Optional.empty(),
                Structure.UNMEASURED,
                List.of()));
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    trends.writeTo(new DataOutputStream(bytes));
    Trends read =
        Trends.readFrom(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));

    assertThat(read.calibration("t").bias())
        .hasSize(200)
        .endsWith(new CalibrationHistory.Point(at(1999), new Measure(1999, 0.5)));
    assertThat(read.calibration("a").gain()).hasSize(512);
    assertThat(trends.structure().present().modes()).hasSize(1);
  }

  private static Instant at(int hour) {
    return Instant.EPOCH.plus(Duration.ofHours(hour));
  }

  /** Each sensor's gain is one more than its position. */
  private static Diagnosis round(int hour, List<String> names, Status status) {
    List<Verdict> verdicts =
        names.stream().map(name -> new Verdict(name, status, 0, Optional.empty(), "")).toList();
    List<Assurance> assurances =
        IntStream.range(0, names.size())
            .mapToObj(
                s ->
                    new Assurance(
                        true, Optional.of(new Measure(s + 1, 0.25)), Optional.empty(), Map.of(), 1))
            .toList();
    Structure structure =
        new Structure(List.of(new Structure.Mode(0, 2.1, 2.25)), 0, 0.1, Optional.empty());
    return new Diagnosis(
        at(hour),
        at(hour),
        verdicts,
        verdicts,
        assurances,
        List.of(),
        Optional.empty(),
        structure,
        List.of());
  }
}
