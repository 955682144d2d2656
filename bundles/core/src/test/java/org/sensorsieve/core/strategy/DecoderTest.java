package org.sensorsieve.core.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DecoderTest {
  @Test
  void theCheapestSetOfASmallNetworkIsThatOfPlainEnumeration() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int[][] pools = new int[8][];
      Arrays.setAll(pools, t -> random.ints(0, 9).distinct().limit(3).toArray());
      double[] poolPrices = random.doubles(8, -4, 4).toArray();
      double[] prices = random.doubles(9, -0.5, 2).toArray();
      int bound = 1 + random.nextInt(9);
      double least =
          IntStream.range(0, 1 << 9)
              .filter(mask -> Integer.bitCount(mask) <= bound)
              .mapToDouble(mask -> cost(mask, pools, poolPrices, prices))
              .min()
              .orElseThrow();

      Set<Integer> found = Decoder.cheapest(pools, poolPrices, prices, bound, random);

      assertThat(found).hasSizeLessThanOrEqualTo(bound);
      assertThat(cost(found.stream().mapToInt(s -> 1 << s).sum(), pools, poolPrices, prices))
          .isCloseTo(least, within(1e-9));
    }
  }

  @Test
  void tenFaultsAmongTwoThousandAreFoundThroughWrongOutcomes() {
    Random random = new Random(2);
    Set<Integer> truth =
        random.ints(0, 2000).distinct().limit(10).boxed().collect(Collectors.toSet());
    int[][] pools = new int[320][];
    Arrays.setAll(pools, t -> random.ints(0, 2000).distinct().limit(134).toArray());
    double[] poolPrices = new double[pools.length];
    Arrays.setAll(
        poolPrices,
        t -> Arrays.stream(pools[t]).anyMatch(truth::contains) != (t % 25 == 0) ? -1 : 1);
    double[] prices = new double[2000];
    Arrays.fill(prices, 0.01);

    assertThat(Decoder.cheapest(pools, poolPrices, prices, 10, random)).isEqualTo(truth);
  }

  @Test
  void setsAreCountedUpToTheBound() {
    assertThat(Math.pow(2, Decoder.log2Sets(18, 2))).isCloseTo(1 + 18 + 153, within(1e-9));
  }

  private static double cost(int mask, int[][] pools, double[] poolPrices, double[] prices) {
    IntPredicate chosen = s -> (mask >> s & 1) == 1;
    return IntStream.range(0, prices.length).filter(chosen).mapToDouble(s -> prices[s]).sum()
        + IntStream.range(0, pools.length)
            .filter(t -> Arrays.stream(pools[t]).anyMatch(chosen))
            .mapToDouble(t -> poolPrices[t])
            .sum();
  }
}
