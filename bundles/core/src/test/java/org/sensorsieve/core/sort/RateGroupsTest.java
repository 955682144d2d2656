package org.sensorsieve.core.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateGroupsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "5 1 5 1 5 1; 1 1 1 5 5 5",
        "600 1 600 1 600 1; 1 1 1 | 600 600 600",
        "60 60 60 600; 60 60 60 600",
        "1 1 1 3600; 1 1 1 | 3600",
        "1 600 600 600; 1 | 600 600 600",
        "1 1 3600 3600; 1 1 | 3600 3600"
      })
  void slowSensorsPartWhereTheirStepsLeap(String steps, String sets) {
    assertThat(
            RateGroups.ofLevels(List.of(steps.split(" ")), step -> 1 / Double.parseDouble(step))
                .stream()
                .map(set -> String.join(" ", set))
                .collect(Collectors.joining(" | ")))
        .isEqualTo(sets);
  }
}
