package org.sensorsieve.bgt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.strategy.Pool;

class PosteriorTest {
  @Test
  void theListOfASmallNetworkIsExact() {
    assertThat(worstError(9, true, ListedPosterior::new)).isLessThan(1e-12);
  }

  @Test
  void theListOfALargerNetworkComesCloseToEnumeration() {
    assertThat(worstError(16, true, ListedPosterior::new)).isLessThan(0.15);
  }

  @Test
  void particlesComeCloseToEnumeration() {
    assertThat(worstError(14, false, prior -> new SampledPosterior(prior, new Random(1))))
        .isLessThan(0.12);
  }

  @Test
  void theMoreFaultsAreFoundTheMoreAreExpected() {
    double[] odds = new double[32];
    Arrays.fill(odds, 1.0 / 31);
    Prior prior = new Prior(odds);

    assertThat(prior.growth(0)).isCloseTo(1, within(0.02));
    assertThat(prior.growth(16)).isGreaterThan(10);
  }

  /** The largest gap to the marginals of plain enumeration, after each of several noisy tests. */
  private static double worstError(
      int sensors, boolean ownRates, Function<Prior, Posterior> start) {
    double worst = 0;
    for (int seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      Prior prior = new Prior(random.doubles(sensors, 0.02, 0.12).toArray());
      int[] truth = random.ints(0, sensors).distinct().limit(2).toArray();
      double[] weights = new double[1 << sensors];
      weights[0] = 1;
      for (int state = 1; state < weights.length; state++) {
        weights[state] =
            weights[state & (state - 1)]
                * prior.odds[Integer.numberOfTrailingZeros(state)]
                * prior.growth(Integer.bitCount(state) - 1);
      }
      Posterior posterior = start.apply(prior);
      for (int test = 0; test < 10; test++) {
        Pool pool = Pool.of(random.ints(0, sensors).distinct().limit(4).toArray());
        RatedPool trial =
            new RatedPool(sensors, pool, 0.03, s -> ownRates ? random.nextDouble(0.02, 0.3) : 0.1);
        boolean positive = random.nextDouble() > trial.negative(truth);
        posterior.observe(trial, positive);
        double[] exact = observe(weights, trial, positive);
        double[] marginals = posterior.marginals();
        for (int s = 0; s < sensors; s++) {
          worst = Math.max(worst, Math.abs(marginals[s] - exact[s]));
        }
      }
    }
    return worst;
  }

  private static double[] observe(double[] weights, RatedPool trial, boolean positive) {
    double[] sums = new double[trial.beta.length];
    for (int state = 0; state < weights.length; state++) {
      double negative = 1 - trial.alpha;
      for (int member : trial.members) {
        negative = (state >> member & 1) == 1 ? Math.min(negative, trial.beta[member]) : negative;
      }
      weights[state] *= positive ? 1 - negative : negative;
      for (int s = 0; s < sums.length; s++) {
        sums[s] += (state >> s & 1) * weights[state];
      }
    }
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(sums).map(sum -> sum / total).toArray();
  }
}
