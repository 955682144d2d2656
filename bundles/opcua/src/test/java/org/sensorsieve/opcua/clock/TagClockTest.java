package org.sensorsieve.opcua.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TagClockTest {
  private static final long MS = 1_000_000;
  private static final long SECOND = 1000 * MS;
  private static final long START = 1_800_000_000L * SECOND + 370 * MS;
  private static final LongUnaryOperator TRUE = time -> time;
  private static final LongUnaryOperator NONE = time -> TagValue.NO_TIME;
  private static final LongUnaryOperator FROZEN = time -> START;

  /** The time given to each sample, by its number, which is also its value. */
  private final TreeMap<Integer, Long> times = new TreeMap<>();

  private final Random random = new Random(1);
  private TagClock clock = clock(Timestamps.AUTO);
  private long period = 10 * MS;
  private long publishing = 200 * MS;
  private long message;
  private long arrival;

  private TagClock clock(Timestamps choice) {
    return new TagClock(
        choice, new Periods(), (time, value) -> times.put((Integer) value.content(), time));
  }

  private static LongUnaryOperator cutTo(long tick) {
    return time -> time / tick * tick;
  }

  /** Sends samples in a message each publishing interval, each up to 60 ms late. */
  private void send(int from, int to, LongUnaryOperator source, LongUnaryOperator server) {
    for (int n = from; n < to; n++) {
      long time = taken(n);
      if (time / (publishing) + 1 != message) {
        message = time / (publishing) + 1;
        arrival = Math.max(arrival + 1, message * publishing + random.nextLong(60 * MS));
        clock.poll(arrival);
      }
      clock.accept(
          new TagValue(source.applyAsLong(time), server.applyAsLong(time), arrival, n, true));
    }
  }

  private long taken(int number) {
    return START + number * period;
  }

  private void assertTimed(int from, int to, long error) {
    for (int n = from; n < to; n++) {
      assertThat(times.get(n)).as("sample %d", n).isCloseTo(taken(n), within(error));
    }
  }

  private void assertEven(int from, int to) {
    for (int n = from + 1; n < to; n++) {
      assertThat(times.get(n) - times.get(n - 1))
          .as("step to sample %d", n)
          .isCloseTo(period, within(period / 200));
    }
  }

  private void assertFinding(Timestamps used, TagClock.Flaw flaw, boolean coarse) {
    assertThat(clock.finding()).isEqualTo(new TagClock.Finding(used, flaw, coarse));
  }

  @Test
  void soundSourceTimestampsAreHandedOnAtOnceAndUnchanged() {
    send(0, 100, TRUE, time -> time + SECOND);
    assertTimed(0, 100, 0);
    assertFinding(Timestamps.SOURCE, TagClock.Flaw.NONE, false);
  }

  @ParameterizedTest
  @ValueSource(longs = {10, 1000, 60_000})
  void aSourceClockThatStopsGivesWayToTheServersAndIsUsedAgainWhenItRuns(long milliseconds) {
    period = milliseconds * MS;
    send(0, 100, TRUE, TRUE);
    send(100, 600, time -> taken(99), TRUE);
    assertTimed(0, 600, 0);
    assertFinding(Timestamps.SERVER, TagClock.Flaw.FROZEN, false);

    send(600, 700, TRUE, TRUE);
    assertFinding(Timestamps.SOURCE, TagClock.Flaw.NONE, false);
  }

  @Test
  void aFewValuesWithoutATimestampAreLostAndNeverTakeAnotherClocks() {
    LongUnaryOperator elsewhere = time -> time + 3600 * SECOND;
    send(0, 10, TRUE, elsewhere);
    send(10, 12, NONE, elsewhere);
    send(12, 20, TRUE, elsewhere);
    assertThat(times).doesNotContainKeys(10, 11);
    assertTimed(12, 20, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "10000000, 1000",
    "1000000, 1000",
    "100000000, 1000",
    "7812500, 1000",
    "10000000, 16",
    "20000000, 2000"
  })
  void samplesThatShareCoarseTimestampsAreSpacedEvenly(long nanos, long tick) {
    period = nanos;
    int count = (int) (30 * SECOND / period);
    send(0, count, cutTo(tick * MS), cutTo(tick * MS));
    clock.poll(arrival + 3 * SECOND);

    assertTimed(3, count, period);
    assertEven(3, count);
    assertFinding(Timestamps.SOURCE, TagClock.Flaw.NONE, true);
  }

  @Test
  void aLossBetweenWholeSecondsIsAGapAndShiftsNothingAfterIt() {
    send(0, 1063, cutTo(SECOND), NONE);
    send(1103, 3000, cutTo(SECOND), NONE);
    assertTimed(1163, 2900, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "10000000, false",
    "10000000, true",
    "2000000, false",
    "100000000, false",
    "10010000, false"
  })
  void withoutAnyUsableTimestampSamplesAreCountedAndKeepToOurClock(long nanos, boolean frozen) {
    period = nanos;
    int count = (int) (900 * SECOND / period);
    send(0, count, frozen ? FROZEN : NONE, frozen ? FROZEN : NONE);
    clock.poll(arrival + 3 * SECOND);

    assertTimed(3, count, 300 * MS);
    assertEven(3, count);
    assertFinding(Timestamps.ARRIVAL, frozen ? TagClock.Flaw.FROZEN : TagClock.Flaw.ABSENT, false);
  }

  @Test
  void aStallOfTheNetworkLeavesNoGapAndAPauseOfTheSourceDoes() {
    send(0, 1000, NONE, NONE);
    arrival += 1500 * MS;
    send(1000, 2000, NONE, NONE);
    send(2150, 4000, NONE, NONE);
    assertEven(1, 1990);
    assertTimed(2150, 3900, 300 * MS);
  }

  @Test
  void aChangeOfRateIsFollowed() {
    send(0, 2000, cutTo(SECOND), NONE);
    times.clear();
    period = 20 * MS;
    send(1000, 3000, cutTo(SECOND), NONE);
    assertTimed(1100, 2900, period);
  }

  @Test
  void slowValuesWithoutTimestampsAreTimedAsTheyArrive() {
    period = 60 * SECOND;
    send(0, 5, NONE, NONE);
    clock.poll(arrival + 3 * SECOND);
    assertTimed(0, 5, 300 * MS);
  }

  @Test
  void aValueWithTheTimestampOfTheOneBeforeGoesBetweenItsNeighbours() {
    send(0, 1020, time -> (time - START) / period % 50 == 49 ? time - period : time, NONE);
    assertTimed(0, 1020, 0);
    assertFinding(Timestamps.SOURCE, TagClock.Flaw.NONE, false);
  }

  @Test
  void aClockThatTheKeyNamesIsKeptEvenIfItFails() {
    clock = clock(Timestamps.SERVER);
    send(0, 10, FROZEN, TRUE);
    send(10, 20, TRUE, NONE);
    assertThat(times).hasSize(10);
    assertFinding(Timestamps.SERVER, TagClock.Flaw.ABSENT, false);
  }

  @Test
  void messagesThatComeSecondsApartAreSpreadOutToo() {
    publishing = 5 * SECOND;
    send(0, 6000, NONE, NONE);
    assertTimed(0, 5000, 300 * MS);
    assertEven(0, 5000);
  }

  @Test
  void aStallInTheMiddleOfASecondDoesNotMakeWholeSecondsSeemFrozen() {
    send(0, 1000, cutTo(SECOND), cutTo(SECOND));
    arrival += 8 * SECOND;
    send(1000, 3000, cutTo(SECOND), cutTo(SECOND));
    assertTimed(3, 2900, 0);
  }

  @Test
  void aStallWhileTheRateIsBeingFoundDoesNotFalsifyIt() {
    send(0, 150, NONE, NONE);
    arrival += 2 * SECOND;
    send(150, 6000, NONE, NONE);
    assertEven(1, 5900);
  }

  @Test
  void aRateThatWasRoundedWronglyIsPutRightFromTheWholeRun() {
    period = 10_060_000;
    send(0, 200_000, NONE, NONE);
    assertEven(100_000, 199_000);
    assertTimed(100_000, 199_000, 300 * MS);
  }
}
