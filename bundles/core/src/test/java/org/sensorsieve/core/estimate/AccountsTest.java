package org.sensorsieve.core.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On likelihoods in which only differences show, as those of gains and lags. */
class AccountsTest {
  private static final Criteria CRITERIA = new Criteria(5, List.of());

  /** Each tie is a noisy measurement of the difference of two values. */
  private static Quadratic measured(double[] values, double[][] ties, Random random) {
    Quadratic seen = new Quadratic(values.length);
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < i; j++) {
        double tie = ties[i][j];
        double pull = tie * (values[i] - values[j]) + Math.sqrt(tie) * random.nextGaussian();
        seen.score[i] += pull;
        seen.score[j] -= pull;
        seen.information[i][i] += tie;
        seen.information[j][j] += tie;
        seen.information[i][j] -= tie;
        seen.information[j][i] -= tie;
      }
    }
    return seen;
  }

  private static double[][] ties(int size, Random random) {
    double[][] ties = new double[size][size];
    Arrays.stream(ties)
        .forEach(row -> Arrays.setAll(row, j -> Math.exp(3 + 1.5 * random.nextGaussian())));
    return ties;
  }

  @Test
  void theChosenAccountIsTheBestOfAllWithOneOrTwoSuspects() {
    int size = 8;
    List<Suspect> all =
        IntStream.range(1, 1 << size)
            .filter(set -> Integer.bitCount(set) <= size / 2)
            .mapToObj(
                set ->
                    new Suspect(
                        IntStream.range(0, size).filter(c -> (set >> c & 1) == 1).boxed().toList(),
                        Symptom.GAIN))
            .toList();
    int best = 0;
    int trials = 40;
    for (int seed = 0; seed < trials; seed++) {
      Random random = new Random(seed);
      double[] values = new double[size];
      for (int fault = 0; fault <= seed % 2; fault++) {
        double value = (random.nextBoolean() ? 1 : -1) * (0.3 + random.nextDouble());
        random.ints(1 + random.nextInt(3), 0, size).forEach(c -> values[c] = value);
      }
      Accounts accounts =
          new Accounts(Symptom.GAIN, measured(values, ties(size, random), random), CRITERIA);
      Account enumerated = Account.NONE;
      for (int a = 0; a < all.size(); a++) {
        enumerated = enumerated.or(accounts.of(List.of(all.get(a))));
        for (Suspect other : all.subList(0, a)) {
          enumerated = enumerated.or(accounts.of(List.of(all.get(a), other)));
        }
      }
      double lost = enumerated.merit() - accounts.best().merit();
      // The search is no enumeration, but it must never stop at an account that another rules out.
      assertThat(lost).as("seed %d", seed).isLessThan(Criteria.MARGIN);
      best += lost < 1e-6 ? 1 : 0;
    }
    assertThat(best).isGreaterThanOrEqualTo(trials * 9 / 10);
  }

  @Test
  void neighboursThatFailAlikeAreOneSuspectWithTheirValue() {
    Random random = new Random(1);
    double[][] ties = ties(10, random);
    ties[3][2] = 1e4;
    ties[4][3] = 1e4;
    double[] values = {0, 0, 0.5, 0.5, 0.5, 0, 0, 0, 0, 0};
    Accounts accounts = new Accounts(Symptom.LAG, measured(values, ties, random), CRITERIA);
    assertThat(accounts.best().suspects())
        .containsExactly(new Suspect(List.of(2, 3, 4), Symptom.LAG));
    assertThat(accounts.values(accounts.best())).containsExactly(values, within(0.1));
    assertThat(accounts.rival(accounts.best(), 3, Criteria.MARGIN)).isEmpty();
  }

  @Test
  void ofTwoThatOnlyWitnessEachOtherEitherCouldBeWrong() {
    double[][] ties = new double[5][5];
    ties[1][0] = 500;
    ties[3][2] = 500;
    ties[4][2] = 500;
    Accounts accounts =
        new Accounts(
            Symptom.GAIN, measured(new double[] {1, 0, 0, 0, 0}, ties, new Random(1)), CRITERIA);
    int blamed = accounts.best().members().get(0);
    assertThat(accounts.rival(accounts.best(), blamed, Criteria.MARGIN).orElseThrow().members())
        .containsExactly(1 - blamed);
  }

  @Test
  void aNamedLoggerIsBlamedThoughItHoldsMostOfTheSensors() {
    Random random = new Random(2);
    Quadratic seen = measured(new double[] {1, 1, 1, 1, 0, 0}, ties(6, random), random);
    assertThat(new Accounts(Symptom.LAG, seen, CRITERIA).best().members()).containsExactly(4, 5);
    assertThat(
            new Accounts(Symptom.LAG, seen, new Criteria(5, List.of(List.of(0, 1, 2, 3))))
                .best()
                .members())
        .containsExactly(0, 1, 2, 3);
  }

  @Test
  void soundSensorsAreNotBlamed() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      assertThat(
              new Accounts(
                      Symptom.GAIN, measured(new double[12], ties(12, random), random), CRITERIA)
                  .best())
          .isEqualTo(Account.NONE);
    }
  }

  @Test
  void aFreeSensorIsOneThatWasNeverThere() {
    // Two ties in a row, of 100 and 300, measure the difference of their ends with 75.
    double[][] ties = {{0, 0, 0}, {100, 0, 0}, {0, 300, 0}};
    Quadratic rest = measured(new double[] {1, 50, 0}, ties, new Random(1)).free(1);
    assertThat(rest.information[0]).containsExactly(new double[] {75, 0, -75}, within(1e-9));
    assertThat(rest.score[0] / 75).isCloseTo(1, within(0.3));
  }
}
