package org.sensorsieve.diagnosis.decide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.Scores;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.estimate.SymptomEstimate;
import org.sensorsieve.core.estimate.ZoneEvidence;
import org.sensorsieve.diagnosis.weigh.Course;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;
import org.sensorsieve.diagnosis.weigh.Span;

/** Eight channels that all witness each other. A window lasts a second, and tells a gain to 2%. */
class DecisionTest {
  private static final int SIZE = 8;
  private static final Criteria CRITERIA = new Criteria(5, List.of());

  private interface Gains {
    double of(int window, int channel);
  }

  private static Decision after(int windows, Gains gains) {
    Random random = new Random(1);
    EvidenceHistory history = EvidenceHistory.EMPTY;
    for (int w = 0; ; w++) {
      Quadratic seen = new Quadratic(SIZE);
      double[] values = new double[SIZE];
      for (int i = 0; i < SIZE; i++) {
        Arrays.fill(seen.information[i], -5000.0 / (SIZE - 1));
        seen.information[i][i] = 5000;
        values[i] = gains.of(w, i) + 0.012 * random.nextGaussian();
      }
      Scores scores =
          Scores.of(SIZE, IntStream.range(0, SIZE).toArray(), seen.shift(values), 1, i -> 1);
      Decision decision =
          new Decision(
              history.with(
                  Span.of(
                      Instant.ofEpochSecond(w),
                      1,
                      ZoneEvidence.of(SIZE, Map.of(Symptom.GAIN, scores)))),
              List.of(),
              List.of(),
              CRITERIA,
              new Tolerance(0.05, c -> 0));
      if (w == windows - 1) {
        return decision;
      }
      history = decision.history();
    }
  }

  private static Course course(Decision decision) {
    return decision.findings().get(0).trace(Symptom.GAIN).course(-1);
  }

  private static List<List<Integer>> suspects(Decision decision) {
    return decision.findings().stream().map(finding -> finding.suspect().members()).toList();
  }

  @Test
  void memoryGrowsWithTheLogOfTheWindowsAndNoAverageBeatsTheLastingError() {
    Decision decision = after(1000, (w, c) -> c == 2 ? 0.05 : 0);
    assertThat(decision.history().spans()).hasSizeLessThan(20);
    assertThat(decision.findings()).isEmpty();
    assertThat(decision.trace(2, Symptom.GAIN).whole().orElseThrow().error())
        .isCloseTo(Math.sqrt(1 / 5000.0), within(1e-4));
  }

  @Test
  void aStepTooSlightForOneWindowAddsUpAndIsDated() {
    Decision decision = after(48, (w, c) -> c == 2 && w >= 40 ? -0.095 : 0);
    assertThat(suspects(decision)).containsExactly(List.of(2));
    assertThat(course(decision).ramp()).isFalse();
    assertThat(course(decision).onset()).isEqualTo(Instant.ofEpochSecond(40));
  }

  @Test
  void aCreepIsDatedWhereItBeganAndHasItsPresentSize() {
    Course course = course(after(900, (w, c) -> c == 5 ? -0.0005 * Math.max(0, w - 400) : 0));
    assertThat(course.ramp()).isTrue();
    assertThat(course.onset().getEpochSecond()).isBetween(350L, 450L);
    assertThat(course.present()).isCloseTo(-0.25, within(0.015));
  }

  @Test
  void oneOddWindowIsNotHeldAgainstASensorTwice() {
    Gains knock = (w, c) -> c == 1 && w == 5 ? 0.5 : 0;
    assertThat(suspects(after(6, knock))).containsExactly(List.of(1));
    assertThat(after(7, knock).findings()).isEmpty();
  }

  @Test
  void aRepairEndsAFindingAtOnceAndLeavesNoEcho() {
    Gains repaired = (w, c) -> c == 1 && w < 30 ? -2 : 0;
    assertThat(after(31, repaired).findings()).isEmpty();
    assertThat(after(60, repaired).trace(1, Symptom.GAIN).whole().orElseThrow().value())
        .isCloseTo(0, within(0.02));
  }

  @Test
  void sensorsThatFailTogetherAreOneFindingAndThoseThatFailInTurnAreNot() {
    assertThat(suspects(after(20, (w, c) -> c < 3 && w >= 10 ? -0.3 : 0)))
        .containsExactly(List.of(0, 1, 2));
    assertThat(suspects(after(20, (w, c) -> c < 2 && w >= 4 + 12 * c ? -0.3 : 0)))
        .containsExactlyInAnyOrder(List.of(0), List.of(1));
  }

  @Test
  void aSetThatIsClearlyOffButNotClearlyOutsideTheToleranceIsNoFinding() {
    SymptomEstimate gain = SymptomEstimate.of(0.105, 0, 0.015, 1);
    Tolerance tolerance = new Tolerance(0.05, c -> 0);
    Suspect span = new Suspect(List.of(0, 1, 2), Symptom.GAIN);
    assertThat(tolerance.covers(span, Symptom.GAIN, gain, 1, 5.2)).isTrue();
    assertThat(tolerance.covers(span, Symptom.GAIN, gain.withValue(0.16), 1, 5.2)).isFalse();
    Suspect wide = new Suspect(List.of(0, 1, 2, 3, 4, 5, 6, 7), Symptom.GAIN);
    assertThat(tolerance.covers(wide, Symptom.GAIN, gain.withValue(0.16), 1, 5.2)).isTrue();
    assertThat(tolerance.covers(wide, Symptom.GAIN, gain.withValue(0.25), 1, 5.2)).isFalse();
    assertThat(tolerance.covers(Suspect.any(0), Symptom.GAIN, gain, 1, 5.2)).isFalse();
  }

  @Test
  void halfAgainstHalfIsInDoubt() {
    assertThat(after(5, (w, c) -> c < 4 ? -0.3 : 0).doubts()).hasSize(SIZE);
  }
}
