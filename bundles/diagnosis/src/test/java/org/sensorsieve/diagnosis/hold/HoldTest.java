package org.sensorsieve.diagnosis.hold;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.diagnosis.name.Verdicts;

class HoldTest {
  private static final PipelineOptions OPTIONS = PipelineOptions.defaults();

  /** Rounds: . ok, x faulty, ? unknown. Shown: . ok, s suspect, F faulty, ? unknown. */
  @ParameterizedTest
  @CsvSource({
    "x..x.., s..s..",
    "xx...., sFFF..",
    "x.x, s.F",
    "xx..x..., sFFFFFF.",
    "x?x?x, s?F?F",
    "xx?.?.?., sF?F?F?."
  })
  void aFlagRisesAndFallsWithItsDelays(String rounds, String shown) {
    Hold hold = Hold.CLEAR;
    StringBuilder seen = new StringBuilder();
    for (char round : rounds.toCharArray()) {
      Verdict verdict =
          round == '?'
              ? Verdict.unknown("a", "")
              : round == '.' ? Verdicts.ok("a", 0, "") : faulty(FaultKind.NOISE, 0);
      hold = hold.add(verdict, false, OPTIONS);
      seen.append(".sF?".charAt(hold.shown(verdict).status().ordinal()));
    }
    assertThat(seen).hasToString(shown);
  }

  @Test
  void itShowsTheCommonestKindAndTheFirstOnset() {
    Hold hold = Hold.CLEAR;
    List<Verdict> rounds =
        List.of(
            faulty(FaultKind.SPIKE, 5), faulty(FaultKind.SPIKE, 15), faulty(FaultKind.NOISE, 25));
    for (Verdict round : rounds) {
      hold = hold.add(round, false, OPTIONS);
    }
    assertThat(hold.shown(rounds.get(2)).fault())
        .contains(new Fault(FaultKind.SPIKE, 1, Instant.ofEpochSecond(5)));
  }

  /** Each window dates its fault by its own number: n noise, s stuck. */
  @ParameterizedTest
  @CsvSource({
    "nnnnnnnnnssss, STUCK, 9",
    "nnssssssssss, STUCK, 2",
    "nnnnnnnnnsss, NOISE, 0",
    "nssssssssss, STUCK, 0",
    "nsnsnsnsnsns, STUCK, 0"
  })
  void aKindThatTakesOverHasItsOwnOnset(String rounds, FaultKind kind, int onset) {
    Hold hold = Hold.CLEAR;
    for (int r = 0; r < rounds.length(); r++) {
      hold =
          hold.add(
              faulty(rounds.charAt(r) == 'n' ? FaultKind.NOISE : FaultKind.STUCK, r),
              false,
              OPTIONS);
    }
    assertThat(hold.shown(faulty(kind, 99)).fault())
        .contains(new Fault(kind, 1, Instant.ofEpochSecond(onset)));
  }

  @Test
  void aCreepIsDatedAnewByEachRound() {
    Hold hold =
        Hold.CLEAR
            .add(faulty(FaultKind.GAIN, 50), false, OPTIONS)
            .add(faulty(FaultKind.GAIN, 20), true, OPTIONS);
    assertThat(hold.onset()).isEqualTo(Instant.ofEpochSecond(20));
  }

  private static Verdict faulty(FaultKind kind, int onset) {
    return Verdicts.faulty("a", 0.9, new Fault(kind, 1, Instant.ofEpochSecond(onset)), "");
  }
}
