package org.sensorsieve.monitor.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PacesTest {
  @Test
  void theWidestNetworkIsNotAskedForItsRateBeforeItsBlocksCanTellIt() {
    int tags = 20_000;
    Paces paces = new Paces(tags);
    for (long second = 0; !paces.told(tags - 1); second++) {
      for (int tag = 0; tag < tags; tag++) {
        paces.early().add(tag, second * 1_000_000_000L, new double[100]);
      }
    }
    assertThat(paces.early().meanRate(tags - 1)).isCloseTo(100, within(1e-6));
  }
}
