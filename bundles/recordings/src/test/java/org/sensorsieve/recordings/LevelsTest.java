package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Recording;

/** Slow tags: held values, uneven stamps, rates of their own, and units. */
class LevelsTest extends WithFiles {
  private static final Instant START = Instant.parse("2024-06-01T00:00:00Z");

  /** Tag "a" changes at each minute but those of the form 4k + 2 and 4k + 3; "b" at each. */
  private static int changed(int minute) {
    return minute % 4 < 2 ? minute : minute - minute % 4 + 1;
  }

  private static String onChange(IntPredicate logged) {
    return "time,tag,value,unit\n"
        + IntStream.range(0, 400)
            .filter(logged)
            .mapToObj(
                i -> {
                  Instant time = START.plusSeconds(60L * i);
                  return (changed(i) == i ? time + ",a," + value(i) + ",°C\n" : "")
                      + time
                      + ",b,"
                      + -value(i)
                      + ",bar\n";
                })
            .collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTagThatIsLoggedOnChangeHoldsItsValueInEitherOrderOfRows(boolean reversed) {
    Loaded loaded = read(reversed ? newestFirst(onChange(i -> true)) : onChange(i -> true));

    assertThat(loaded.rate()).isEqualTo(1 / 60.0);
    assertThat(loaded.began()).contains(START);
    assertThat(loaded.channel("a"))
        .containsExactly(IntStream.range(0, 400).mapToDouble(i -> value(changed(i))).toArray());
    assertThat(loaded.warned()).contains("logged on change", ": a.");
  }

  @Test
  void nothingIsHeldThroughALongSilenceOfAllTags() {
    Loaded loaded = read(onChange(i -> i < 100 || i >= 200));

    assertThat(Arrays.copyOfRange(loaded.channel("a"), 100, 200)).containsOnly(GAP);
    assertThat(loaded.channel("a")[203]).isEqualTo(value(201));
    assertThat(loaded.warned()).contains("No tag has a reading for 1.67 h", "--rate");
  }

  @Test
  void stampsThatJitterByMuchOfAStepEachGetTheirRow() {
    Random random = new Random(1);
    IntFunction<String> jittered =
        i -> START.plusMillis(10_000L * i + (i == 0 ? 0 : random.nextInt(-4000, 4000))).toString();

    assertWhole(read(table("time", 500, jittered)), 500, 0.1);
    assertWhole(read(export("time", 500, jittered)), 500, 0.1);
  }

  @Test
  void theOutageOfAPolledTagStaysMissingAndIsNamed() {
    Random random = new Random(1);
    Loaded loaded =
        read(
            "time,a,b\n"
                + rows(
                    300,
                    i ->
                        START.plusMillis(10_000L * i + random.nextInt(3000))
                            + ","
                            + (i >= 100 && i < 150 ? "" : value(i))
                            + ","
                            + -value(i)));

    assertThat(Arrays.copyOfRange(loaded.channel("a"), 103, 150)).containsOnly(GAP);
    assertThat(loaded.warned()).contains("rows are missing for a.");
  }

  @Test
  void tagsOfSeveralRatesAreReadApartOnRequest() {
    String text =
        "time,tag,value\n"
            + rows(
                2000,
                i ->
                    format("%.2f,fast,%s", i / 100.0, value(i))
                        + (i % 100 == 0 ? format("\n%.2f,slow,%s", i / 100.0, value(i)) : "")
                        + (i == 0 ? "\n0.00,once,5" : ""));

    List<Recording> parts =
        new FileRecordingReader()
            .find(List.of(write(text.getBytes(StandardCharsets.UTF_8))), Map.of())
            .get(0)
            .openByRate(warning -> {});

    assertThat(parts)
        .extracting(Recording::sensors)
        .containsExactly(List.of("fast"), List.of("once", "slow"));
    assertThat(parts).extracting(Recording::rate).containsExactly(100.0, 1.0);
  }

  @Test
  void unitsComeFromARowAColumnTheCellsOrTheNames() {
    IntFunction<String> plain = i -> i + "," + values(i);
    assertThat(units("time,a,b\ns,[°C],kPa\n" + rows(20, plain))).containsExactly("°C", "kPa");
    assertThat(units("time,a [µS/cm],b (north)\n" + rows(20, plain))).containsExactly("µS/cm", "");
    assertThat(units("time,a,b\n" + rows(20, i -> i + "," + value(i) + " mm," + value(i) + " V")))
        .containsExactly("mm", "V");
    assertThat(units(onChange(i -> true))).containsExactly("°C", "bar");
    assertThat(
            units(
                "TOA5,x\nTIMESTAMP,a,b\nTS,Volts,Deg C\n,Avg,Smp\n"
                    + rows(20, i -> START.plusSeconds(i) + "," + values(i))))
        .containsExactly("Volts", "Deg C");
  }

  private List<String> units(String text) {
    return new FileRecordingReader()
        .open(write(text.getBytes(StandardCharsets.UTF_8)), Map.of(), warning -> {})
        .units();
  }
}
