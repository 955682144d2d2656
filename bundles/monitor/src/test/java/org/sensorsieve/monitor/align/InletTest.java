package org.sensorsieve.monitor.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.Window;

/** Each sample's value is its own number, so a sample that is shifted in time shows. */
class InletTest {
  private static final long T0 = 1_700_000_000_000_000_000L;
  private static final long MS = 1_000_000;
  private static final long PERIOD = 5 * MS;
  private static final List<String> SENSORS = List.of("a", "b", "c", "d", "e");

  private final Inlet inlet = new Inlet();
  private final List<Chunk> chunks = new ArrayList<>();
  private final Map<String, Long> counters = new HashMap<>();
  private final Map<String, String> notices = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private Inlet.Poll last = Inlet.Poll.NOTHING;
  private long now;

  @BeforeEach
  void declare() {
    inlet.declare(SENSORS);
  }

  @ParameterizedTest
  @CsvSource({
    "200, 0",
    "200, 0.3",
    "256, 0.1",
    "51.2, 0.1",
    "1651.6, 0",
    "1, 0.2",
    "10, 0.4",
    "100, 0.4"
  })
  void findsTheRateAndShiftsNoSampleUnderJitter(double rate, double jitter) {
    stream(
        0,
        4000,
        (s, i) -> T0 + Math.round((i + jitter * (2 * random.nextDouble() - 1)) * 1e9 / rate));
    assertThat(last.rate()).isCloseTo(rate, withinPercentage(jitter == 0 ? 0.05 : 0.2));
    assertAligned(3990);
    assertThat(counters)
        .containsEntry("samples_lost", 0L)
        .containsEntry("samples_received", 20_000L);
  }

  @Test
  void timestampsInWholeMillisecondsAreEnoughFor256Hertz() {
    stream(0, 4000, (s, i) -> T0 + i * 1000 / 256 * MS);
    assertThat(last.rate()).isEqualTo(256);
    assertAligned(4000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.0003, 0.9997})
  void aSourceClockThatDriftsLeavesNoGapAndRowsKeepTheirTrueTime(double pace) {
    stream(0, 60_000, (s, i) -> T0 + Math.round(i * PERIOD * pace));
    assertAligned(60_000);
    assertThat(counters).containsEntry("samples_lost", 0L).containsEntry("samples_repeated", 0L);
    Window end = chunks.get(chunks.size() - 1).samples();
    Instant truth = Instant.EPOCH.plusNanos(T0 + Math.round(end.value(0, 0) * PERIOD * pace));
    assertThat(Duration.between(truth, end.start()).abs()).isLessThan(Duration.ofMillis(1));
  }

  @Test
  void aLoggerHalfASampleLateStaysInOneSlotDespiteJitter() {
    stream(
        0,
        4000,
        (s, i) -> T0 + i * PERIOD + (s < 3 ? 0 : PERIOD * 48 / 100) + random.nextLong(-MS, MS));
    assertAligned(3990);
  }

  @Test
  void aSensorWithItsOwnSampleClockStaysWithinOneSampleOfTheOthers() {
    stream(0, 40_000, (s, i) -> T0 + Math.round(i * PERIOD * (s == 4 ? 1.0002 : 1)));
    settle();
    for (Chunk chunk : chunks) {
      for (int i = 0; i < chunk.samples().length(); i++) {
        double apart = chunk.samples().value(4, i) * 1.0002 - chunk.samples().value(0, i);
        assertThat(Double.isNaN(apart) || Math.abs(apart) < 0.8).isTrue();
      }
    }
    assertThat(counters.get("samples_lost")).isBetween(7L, 9L);
  }

  @Test
  void aNotificationOutOfOrderFindsItsPlace() {
    stream(0, 1000, InletTest::exact);
    stream(1020, 1100, InletTest::exact);
    stream(1000, 1020, InletTest::exact);
    stream(1100, 1200, InletTest::exact);
    assertAligned(1200);
    assertThat(counters).containsEntry("samples_lost", 0L).containsEntry("gaps", 0L);
  }

  @Test
  void aShortGapIsCountedAndLeftAsNan() {
    stream(0, 1000, InletTest::exact);
    stream(1003, 2000, InletTest::exact);
    assertThat(counters).containsEntry("samples_lost", 15L).containsEntry("gaps", 0L);
    double[] a = column(0);
    assertThat(a).hasSize(2000);
    assertThat(a[1001]).isNaN();
    assertThat(a[1003]).isEqualTo(1003);
  }

  @Test
  void aLongGapIsABreak() {
    stream(0, 1000, InletTest::exact);
    stream(1400, 2400, InletTest::exact);
    assertThat(counters).containsEntry("samples_lost", 2000L).containsEntry("gaps", 1L);
    assertThat(chunks.stream().filter(Chunk::afterBreak).map(c -> c.samples().value(0, 0)))
        .containsExactly(0.0, 1400.0);
  }

  @ParameterizedTest
  @ValueSource(longs = {-3600, 3600, -1_700_000_000})
  void aJumpOfTheSourceClockIsABreakThatLosesNoSample(long seconds) {
    stream(0, 1000, InletTest::exact);
    stream(1000, 3000, (s, i) -> exact(s, i) + seconds * 1000 * MS);
    assertAligned(3000);
    assertThat(chunks.stream().filter(Chunk::afterBreak).map(c -> c.samples().value(0, 0)))
        .containsExactly(0.0, 1000.0);
  }

  @Test
  void wildTimestampsOfOneSensorDisturbNoOther() {
    long[] wild = {0, Long.MAX_VALUE, Long.MIN_VALUE, T0 + 40_000 * MS};
    stream(0, 3000, (s, i) -> s == 2 && i % 100 == 0 ? wild[(int) (i / 100 % 4)] : exact(s, i));
    settle();
    assertThat(column(0)).isEqualTo(IntStream.range(0, 3000).asDoubleStream().toArray());
    assertThat(counters).containsEntry("realignments", 0L);
  }

  @Test
  void aFirstValueFromLongAgoDoesNotMisplaceTheGrid() {
    stream(0, 1000, (s, i) -> i == 0 ? T0 - 86_400_001 * MS : exact(s, i));
    assertThat(column(3)).startsWith(1, 2, 3).hasSize(999);
  }

  @Test
  void aSensorWhoseClockIsFarOffIsNamed() {
    stream(0, 4000, (s, i) -> exact(s, i) - (s == 1 ? 30_000 * MS : 0));
    assertThat(notices.get("strays")).contains("timestamps of b", "lateness.seconds");
    assertThat(column(0).length).isGreaterThan(3900);
  }

  @Test
  void aBacklogThatComesAllAtOnceAfterAJumpIsNotHeldBack() {
    stream(0, 1000, InletTest::exact);
    for (int i = 1000; i < 2000; i++) {
      for (int s = 0; s < SENSORS.size(); s++) {
        inlet.sample(s, exact(s, i) + 3_600_000 * MS, i);
      }
    }
    poll(100);
    settle();
    assertAligned(2000);
  }

  @Test
  void aChangeOfRateIsFollowed() {
    stream(0, 1000, InletTest::exact);
    stream(1000, 3000, (s, i) -> exact(s, 1000) + (i - 1000) * 100 * MS);
    assertThat(last.rate()).isEqualTo(10);
  }

  @Test
  void blocksAbutThoughTheirStampsAreSeveralSamplesOff() {
    for (int first = 0; first < 50_000; first += 500) {
      long time = T0 + first * MS + random.nextLong(-4 * MS, 4 * MS);
      for (int s = 0; s < SENSORS.size(); s++) {
        inlet.block(s, time, IntStream.range(first, first + 500).asDoubleStream().toArray());
      }
      poll(500);
    }
    assertThat(last.rate()).isCloseTo(1000, withinPercentage(0.5));
    assertAligned(49_000);
  }

  @Test
  void aBacklogThatComesSensorBySensorIsAlignedWithoutWaiting() {
    stream(0, 400, InletTest::exact);
    for (int s = 0; s < SENSORS.size(); s++) {
      for (int i = 400; i < 50_000; i++) {
        inlet.sample(s, exact(s, i), i);
      }
      poll(10);
    }
    assertAligned(50_000);
  }

  @Test
  void aFloodThatNobodyPollsIsDroppedAndCounted() {
    stream(0, 400, InletTest::exact);
    chunks.clear();
    double[] block = new double[10_000];
    for (long first = 400; first < 3_000_000; first += block.length) {
      for (int s = 0; s < SENSORS.size(); s++) {
        inlet.block(s, exact(s, first), block);
      }
    }
    poll(10);
    assertThat(5L * column(0).length)
        .isLessThanOrEqualTo(4_000_000)
        .isEqualTo(15_000_000 - counters.get("samples_dropped"));
    assertThat(chunks.get(0).afterBreak()).isTrue();
  }

  @Test
  void tenThousandSensorsLoseNothingWhenAPollComesSecondsLate() {
    inlet.declare(IntStream.range(0, 10_000).mapToObj(s -> "s" + s).toList());
    double[] block = new double[100];
    for (long first = 0; first < 900; first += block.length) {
      for (int s = 0; s < 10_000; s++) {
        inlet.block(s, exact(s, first), block);
      }
    }
    poll(10);
    assertThat(column(0)).hasSize(900);
    assertThat(counters.get("samples_dropped")).isZero();
  }

  @Test
  void aSensorThatFallsSilentIsNamedAndNoLongerWaitedFor() {
    stream(0, 1000, InletTest::exact);
    stream(1000, 4000, (s, i) -> s == 3 ? -1 : exact(s, i));
    assertThat(last.silent()).containsExactly("d");
    assertThat(notices).isEmpty();
    assertThat(column(0)).hasSize(4000);
    stream(4000, 4100, InletTest::exact);
    assertThat(last.silent()).isEmpty();
  }

  @Test
  void aPauseOfTheWholeLinkMakesNoSensorSilent() {
    stream(0, 1000, InletTest::exact);
    poll(60_000);
    inlet.sample(0, exact(0, 1000), 1000);
    poll(100);
    assertThat(last.silent()).isEmpty();
  }

  @Test
  void sensorsThatAreNotWantedAreNotMissed() {
    stream(0, 1000, InletTest::exact);
    inlet.want(Set.of("a", "b"));
    stream(1000, 4000, (s, i) -> s > 1 && i > 1030 ? -1 : exact(s, i));
    assertThat(last.silent()).isEmpty();
    assertThat(counters).containsEntry("samples_lost", 0L);
  }

  @Test
  void aQuantisedValueThatIsSentOnlyOnChangeIsHeldAlsoWhenItSticks() {
    IntToDoubleFunction level = i -> Math.rint(9 * Math.sin(Math.min(i, 3000) / 11.0));
    for (int i = 0; i < 8000; i++) {
      for (int s = 0; s < SENSORS.size(); s++) {
        if (s > 0 || i == 0 || level.applyAsDouble(i) != level.applyAsDouble(i - 1)) {
          inlet.sample(s, exact(s, i), s > 0 ? i : level.applyAsDouble(i));
        }
      }
      if (i % 20 == 0) {
        poll(100);
      }
    }
    assertThat(last.silent()).isEmpty();
    for (Chunk chunk : chunks) {
      Window rows = chunk.samples();
      IntStream.range(0, rows.length())
          .filter(i -> rows.value(1, i) > 1000)
          .forEach(
              i ->
                  assertThat(rows.value(0, i))
                      .isEqualTo(level.applyAsDouble((int) rows.value(1, i))));
    }
    assertThat(notices).isEmpty();
  }

  @Test
  void aLossThatRemainsIsAWarningWithItsCure() {
    for (int i = 0; i < 4000; i++) {
      for (int s = 0; s < SENSORS.size(); s++) {
        if (random.nextInt(10) > 0) {
          inlet.sample(s, exact(s, i), random.nextGaussian());
        }
      }
      if (i % 20 == 0) {
        poll(100);
      }
    }
    assertThat(notices.get("loss"))
        .matches("(8|9|10)% of the samples are missing.*Have the source send every sample.*");
  }

  @Test
  void twoSensorsOfOneNameAreRefused() {
    inlet.declare(List.of("a", "a"));
    inlet.sample(1, T0, 0);
    poll(100);
    assertThat(last.sensors()).isEmpty();
    assertThat(inlet.warnings()).singleElement().asString().contains("two sensors \"a\"");
  }

  private static long exact(long sensor, long sample) {
    return T0 + sample * PERIOD;
  }

  /** Delivers 20 samples of each sensor in turn every 100 ms; a time of -1 withholds a sample. */
  private void stream(int from, int to, LongBinaryOperator time) {
    for (int first = from; first < to; first += 20) {
      for (int s = 0; s < SENSORS.size(); s++) {
        for (int i = first; i < Math.min(to, first + 20); i++) {
          long stamp = time.applyAsLong(s, i);
          if (stamp != -1) {
            inlet.sample(s, stamp, i);
          }
        }
      }
      poll(100);
    }
  }

  private void settle() {
    poll(3000);
  }

  private void poll(long millis) {
    now += millis * MS;
    last =
        inlet.poll(
            now,
            Duration.ofSeconds(2),
            Duration.ofSeconds(10),
            (name, more) -> counters.merge(name, more, Long::sum));
    chunks.addAll(last.chunks());
    notices.putAll(last.notices());
  }

  private double[] column(int sensor) {
    return chunks.stream()
        .flatMapToDouble(chunk -> Arrays.stream(chunk.samples().channel(sensor)))
        .toArray();
  }

  private void assertAligned(int fewestRows) {
    double[] first = column(0);
    assertThat(first.length).isGreaterThanOrEqualTo(fewestRows);
    double[] expected = IntStream.range(0, first.length).mapToDouble(i -> first[0] + i).toArray();
    for (int s = 0; s < SENSORS.size(); s++) {
      assertThat(Arrays.mismatch(column(s), expected))
          .as("first wrong row of sensor %d", s)
          .isEqualTo(-1);
    }
  }
}
