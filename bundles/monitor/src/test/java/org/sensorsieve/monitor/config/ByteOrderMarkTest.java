package org.sensorsieve.monitor.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ByteOrderMarkTest {
  @ParameterizedTest
  @ValueSource(strings = {"\ufeff", "ï»¿"})
  void itSpoilsNeitherAFirstKeyNorAFirstComment(String mark) {
    assertThat(MonitorKeys.of(Map.of(mark + "strategy", "cgt", mark + "#", "The north span")))
        .isEqualTo(Map.of("strategy", "cgt"));
  }
}
