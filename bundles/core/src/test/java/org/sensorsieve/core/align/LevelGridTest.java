package org.sensorsieve.core.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.Window;

class LevelGridTest {
  private static final long SECOND = 1_000_000_000L;
  private static final long HOUR = 3600 * SECOND;
  private static final double NONE = Double.NaN;

  @Test
  void aPolledValueStandsForTwoRowsAndOneOnChangeUntilItTurnsBad() {
    LevelGrid grid = new LevelGrid(2, new Cadence(SECOND, 0, false), 0);
    grid.hold(1, LevelGrid.FOREVER);
    grid.add(0, SECOND, 5);
    assertThat(grid.add(1, -HOUR, 7)).isFalse();
    grid.add(1, 5 * SECOND, NONE);
    Window rows = grid.cut(7);
    assertThat(rows.channel(0)).containsExactly(NONE, 5, 5, 5, NONE, NONE, NONE);
    assertThat(rows.channel(1)).containsExactly(7, 7, 7, 7, 7, NONE, NONE);
  }

  @Test
  void aRowTakesTheNearestValueAndHoldsTheLastInAnyOrder() {
    LevelGrid grid = new LevelGrid(1, new Cadence(10, 0, true), 0);
    grid.add(0, 4, 3);
    grid.add(0, -1, 2);
    grid.add(0, -4, 1);
    grid.add(0, 50, 4);
    assertThat(grid.rowsThrough(19)).isEqualTo(2);
    assertThat(grid.cut(2).channel(0)).containsExactly(2, 3);
    grid.skip(1000);
    assertThat(grid.waiting(0)).isZero();
    assertThat(grid.cut(1).channel(0)).containsExactly(4);
  }

  @Test
  void jitteredStampsAtHalfPastGiveAnHourlyGridThatLosesNothing() {
    SplittableRandom random = new SplittableRandom(1);
    long[] stamps =
        LongStream.range(0, 300)
            .map(k -> k * HOUR + HOUR / 2 + random.nextLong(-HOUR / 3, HOUR / 3))
            .toArray();
    double[] values = IntStream.range(0, 300).asDoubleStream().toArray();
    Cadence cadence = Cadence.of(stamps, values).orElseThrow();
    assertThat(cadence.step()).isEqualTo(HOUR);
    assertThat(cadence.onChange()).isFalse();
    LevelGrid grid = new LevelGrid(1, cadence, stamps[0]);
    IntStream.range(0, 300).forEach(k -> grid.add(0, stamps[k], values[k]));
    assertThat(grid.cut(300).channel(0)).containsExactly(values);
  }

  @Test
  void onlyATagThatSkipsUnchangedValuesReportsOnChange() {
    IntToDoubleFunction level = k -> Math.rint(12 * Math.sin(k / 9.0));
    int[] changes =
        IntStream.range(0, 400)
            .filter(k -> level.applyAsDouble(k) != level.applyAsDouble(k - 1))
            .toArray();
    int[] lossy = IntStream.range(0, 400).filter(k -> k % 7 > 0).toArray();
    Function<int[], Optional<Cadence>> cadence =
        rows ->
            Cadence.of(
                Arrays.stream(rows).mapToLong(k -> k * SECOND).toArray(),
                Arrays.stream(rows).mapToDouble(level).toArray());
    assertThat(cadence.apply(changes)).contains(new Cadence(SECOND, 0, true));
    assertThat(cadence.apply(lossy)).contains(new Cadence(SECOND, 0, false));
    assertThat(cadence.apply(new int[] {1, 1, 2, 3})).isEmpty();
  }
}
