package org.sensorsieve.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sensorsieve.kalman.Systems.dense;
import static org.sensorsieve.kalman.Systems.plus;
import static org.sensorsieve.kalman.Systems.t;
import static org.sensorsieve.kalman.Systems.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.engine.Limit;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.kalman.cache.Cache;

class PoolSmootherTest {
  private static final StateSpace SYSTEM = Systems.random(4, 6, 4);
  private static final int[] ALL = {0, 1, 2, 3, 4, 5};

  @Test
  void itEqualsTheTextbookFilterAndBackwardPassAsFramesGrow() {
    int length = 4096;
    int[] pool = {0, 2, 3, 5};
    double[][] readings = Systems.simulate(SYSTEM, length, 5);
    double[] expected = textbookResidual(pool, readings);

    Framing framing = new Framing(length);
    PoolSmoother smoother = new PoolSmoother(ModelSpectrum.of(SYSTEM, framing), pool, framing);
    double[] re = new double[framing.bins];
    double[] im = new double[framing.bins];
    smoother.precision.times(framing.frames(readings).get(0).select(pool), 1, re, im);
    double[] residual = framing.toTime(re, im);

    double[] errors =
        IntStream.range(length / 4, 3 * length / 4)
            .mapToDouble(
                t -> {
                  double taper =
                      Math.pow(Math.sin(Math.PI * (t + 0.5) / length), 2)
                          / Math.sqrt(0.375 * length);
                  return residual[t] / length / taper - expected[t];
                })
            .toArray();
    assertThat(Samples.deviation(errors)).isLessThan(0.03 * Samples.deviation(expected));
  }

  @Test
  void healthyResidualsAreWhiteWithUnitVariance() {
    Framing framing = new Framing(512);
    PoolSmoother smoother = new PoolSmoother(ModelSpectrum.of(SYSTEM, framing), ALL, framing);
    Measurement seen =
        new Measurement(smoother, framing.frames(Systems.simulate(SYSTEM, 20_000, 6)));
    double[] means = new double[framing.bands()];
    Arrays.setAll(
        means,
        b ->
            seen.mean(frame -> Samples.mean(frame.own[b]))
                / Arrays.stream(ALL)
                    .mapToDouble(
                        i ->
                            IntStream.range(framing.edges[b], framing.edges[b + 1])
                                .mapToDouble(
                                    f -> smoother.unexplained[i][f] * smoother.tolerant[i][f])
                                .average()
                                .orElseThrow())
                    .average()
                    .orElseThrow());
    assertThat(Arrays.stream(means)).allSatisfy(mean -> assertThat(mean).isBetween(0.85, 1.15));
  }

  @Test
  void oneMembersUnexplainedShareIsThatWhichAWholeMeasurementGives() {
    Framing framing = new Framing(256);
    PoolSmoother smoother = new PoolSmoother(ModelSpectrum.of(SYSTEM, framing), ALL, framing);
    List<Frame> frames = framing.frames(Systems.simulate(SYSTEM, 1024, 7));
    Measurement seen = new Measurement(smoother, frames);

    for (int member : ALL) {
      assertThat(smoother.unexplainedShare(frames, member))
          .isCloseTo(
              seen.residual(member) / seen.mean(frame -> frame.variance[member]), within(1e-12));
    }
  }

  @Test
  void packingKeepsTheResidualsOfSensorsThatAgreeToAHundredth() {
    int size = 24;
    Framing framing = new Framing(128);
    Random random = new Random(1);
    double[] motion = random.doubles(200 * framing.length).toArray();
    double[][] readings = new double[size][motion.length];
    for (int i = 0; i < size; i++) {
      int late = i % 3;
      double gain = Math.pow(2, i - 12);
      Arrays.setAll(
          readings[i], t -> gain * (motion[Math.max(0, t - late)] + 0.003 * random.nextGaussian()));
    }
    List<Frame> frames = framing.frames(readings);
    Hermitian spectrum = Hermitian.zero(size, framing.bins);
    double[] weights = new double[framing.bins];
    Arrays.fill(weights, 1);
    frames.forEach(frame -> spectrum.addOuter(frame, weights));
    Arrays.stream(spectrum.re).forEach(row -> row[row.length - 1][0] = 1);
    PoolSmoother exact = new PoolSmoother(spectrum, IntStream.range(0, size).toArray(), framing);

    Measurement expected = new Measurement(exact, frames.subList(0, 7));
    Measurement packed = new Measurement(new PackedSmoother(exact).open(), frames.subList(0, 7));

    for (int i = 0; i < size; i++) {
      assertThat(packed.residual(i) / expected.residual(i)).isCloseTo(1, within(0.005));
    }
  }

  @Test
  void aFilledGapLeavesNoResidual() {
    Framing framing = new Framing(256);
    double[][] readings = Systems.simulate(SYSTEM, 256, 7);
    Arrays.fill(readings[2], 120, 130, Double.NaN);
    readings[4][125] = Double.NaN;
    PoolSmoother smoother = new PoolSmoother(ModelSpectrum.of(SYSTEM, framing), ALL, framing);
    double[] re = new double[framing.bins];
    double[] im = new double[framing.bins];
    smoother.precision.times(
        new GapFiller(smoother).fill(framing.frames(readings).get(0)), 2, re, im);
    double[] residual = framing.toTime(re, im);
    assertThat(Samples.deviation(residual, 120, 130))
        .isLessThan(1e-6 * Samples.deviation(residual));
  }

  @Test
  void limitsAreQuantilesOfStudentsDistribution() {
    // scipy.stats.t.isf(0.025, 10) and t.isf(0.001 / 12, 10).
    assertThat(Limit.of(0.025, 1)).isCloseTo(2.228139, within(1e-5));
    assertThat(Limit.of(0.001, 12)).isCloseTo(5.827267, within(1e-5));
  }

  @Test
  void theCacheDropsWhatWasUsedLongestAgo() {
    Cache cache = new Cache(2);
    List<Integer> made = new ArrayList<>();
    for (int key : new int[] {1, 2, 1, 3, 1, 2}) {
      cache.get(Boolean.class, this, new int[] {key}, () -> made.add(key), value -> 1);
    }
    assertThat(made).containsExactly(1, 2, 3, 2);
  }

  /** The second member's part of u = F^-1 v - K' r, r = C' u + A' r. */
  private static double[] textbookResidual(int[] pool, double[][] readings) {
    DMatrixRMaj[] steady = Systems.textbook(SYSTEM, pool);
    CommonOps_DDRM.invert(steady[1]);
    DMatrixRMaj a = Systems.transition(SYSTEM.poles());
    DMatrixRMaj c =
        CommonOps_DDRM.extract(
            dense(SYSTEM.output()),
            pool,
            pool.length,
            IntStream.range(0, SYSTEM.states()).toArray(),
            SYSTEM.states(),
            null);
    int length = readings[0].length;
    DMatrixRMaj[] surprises = new DMatrixRMaj[length];
    DMatrixRMaj x = new DMatrixRMaj(SYSTEM.states(), 1);
    for (int t = 0; t < length; t++) {
      int now = t;
      surprises[t] =
          CommonOps_DDRM.subtract(
              new DMatrixRMaj(Arrays.stream(pool).mapToDouble(s -> readings[s][now]).toArray()),
              times(c, x),
              null);
      x = plus(times(a, x), times(steady[0], surprises[t]));
    }
    double[] residual = new double[length];
    DMatrixRMaj r = new DMatrixRMaj(SYSTEM.states(), 1);
    for (int t = length - 1; t >= 0; t--) {
      DMatrixRMaj u =
          CommonOps_DDRM.subtract(times(steady[1], surprises[t]), times(t(steady[0]), r), null);
      r = plus(times(t(c), u), times(t(a), r));
      residual[t] = u.get(1);
    }
    return residual;
  }
}
