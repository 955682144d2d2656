package org.sensorsieve.core.align;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotClockTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void eachSampleOrBlockGetsItsOwnSlotThroughJitterDriftAndLoss(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int count = seed % 2 == 0 ? 1 : 20;
    double slack = count == 1 ? SlotClock.JITTER : count / 4.0;
    double drift = 1 + random.nextDouble(-1e-3, 1e-3);
    SlotClock clock = new SlotClock(Double.NaN);
    for (long slot = 0;
        slot < 20_000;
        slot += count * (random.nextInt(20) == 0 ? random.nextInt(2, 6) : 1L)) {
      double position = slot == 0 ? 0 : slot * drift + random.nextDouble(-1, 1) * slack / 3;
      assertThat(clock.slot(position, count, slack)).isEqualTo(slot);
      clock.take(position, count, slack, slot);
    }
  }
}
