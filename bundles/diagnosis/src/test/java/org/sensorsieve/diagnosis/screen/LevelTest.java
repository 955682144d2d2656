package org.sensorsieve.diagnosis.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.diagnosis.name.Verdicts;

class LevelTest {
  private static final Verdict STEP =
      flag("Its level stepped by +0.500 (3.0 sigma), and the other sensors saw nothing of it.");

  @ParameterizedTest
  @CsvSource({"12.5, true", "12.3, true", "40, true", "NaN, true", "12.1, false", "10.1, false"})
  void anOffsetStaysUntilTheLevelIsBackOrNormal(double mean, boolean stays) {
    Level stepped = Level.at(10).seen(12, 1).stepped(new Level.Offset(12.5, 0.5, STEP));
    assertThat(stepped.seen(mean, 100).offset().isPresent()).isEqualTo(stays);
  }

  @ParameterizedTest
  @CsvSource({"10, false", "12, false", "15, true"})
  void aStepBackToAGoodLevelIsARepair(double after, boolean offset) {
    Level level = Level.at(10).seen(12, 1).sawHealthy();
    assertThat(level.stepped(new Level.Offset(after, after - 20, STEP)).offset().isPresent())
        .isEqualTo(offset);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Its level stepped by +0.500 (3.0 sigma)|10.5|true",
            "Its level stepped by -5.00e-05 (3.0 sigma)|9.99995|true",
        "It jumps by 0.500 from one sample to the next|9.5|true",
            "Its level stepped by +0.500 (3.0 sigma)|10.1|false",
        "Nothing stated|310|true", "Nothing stated|60|false"
      })
  void aFlagStoredWithoutLevelsIsResumedInTheSensorsOwnUnit(
      String reason, double mean, boolean stays) {
    Level level = Level.at(10).resumed(flag(reason), 100).seen(mean, 1).seen(mean, 1);
    assertThat(level.offset().isPresent()).isEqualTo(stays);
    assertThat(level.seen(10, 1).offset()).isEmpty();
  }

  private static Verdict flag(String reason) {
    return Verdicts.faulty("a", 1, new Fault(FaultKind.OFFSET, 3, Instant.EPOCH), reason);
  }
}
