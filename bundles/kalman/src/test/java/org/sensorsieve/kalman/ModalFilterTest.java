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
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.StateSpace;

class ModalFilterTest {
  private static final StateSpace SYSTEM = Systems.random(8, 7, 1);

  @ParameterizedTest
  @ValueSource(strings = {"3", "0 4 6", "0 1 2 4 6", "0 1 2 3 4 5 6"})
  void gainsAgreeWithTheRiccatiEquationIteratedDensely(String members) {
    int[] pool = Arrays.stream(members.split(" ")).mapToInt(Integer::parseInt).toArray();
    DMatrixRMaj[] expected = Systems.textbook(SYSTEM, pool);
    Filter filter = new ModalFilter(SYSTEM, pool);
    assertThat(filter.gain().toArray()).containsExactly(expected[0].data, within(1e-6));
    assertThat(filter.innovation().toArray()).containsExactly(expected[1].data, within(1e-4));
  }

  @Test
  void statesFollowTheDenseFilter() {
    int[] pool = {1, 2, 5};
    double[][] readings = Systems.simulate(SYSTEM, 200, 2);
    DMatrixRMaj gain = Systems.textbook(SYSTEM, pool)[0];
    List<double[]> states = new ArrayList<>();
    new ModalFilter(SYSTEM, pool)
        .run(readings, (t, state, innovation) -> states.add(state.clone()));
    DMatrixRMaj x = new DMatrixRMaj(SYSTEM.states(), 1);
    for (int t = 0; t < 200; t++) {
      assertThat(states.get(t)).containsExactly(x.data, within(1e-4));
      DMatrixRMaj predicted = times(dense(SYSTEM.output()), x);
      int now = t;
      DMatrixRMaj surprise =
          new DMatrixRMaj(
              Arrays.stream(pool).mapToDouble(s -> readings[s][now] - predicted.get(s)).toArray());
      x = plus(times(Systems.transition(SYSTEM.poles()), x), times(gain, surprise));
    }
  }

  @Test
  void theStateCovarianceSolvesTheLyapunovEquation() {
    DMatrixRMaj p = dense(SYSTEM.stateCovariance());
    DMatrixRMaj a = Systems.transition(SYSTEM.poles());
    DMatrixRMaj k = dense(SYSTEM.gain());
    assertThat(plus(times(a, p, t(a)), times(k, dense(SYSTEM.innovation()), t(k))).data)
        .containsExactly(p.data, within(1e-9));
  }

  @Test
  void theSmootherIsTheConditionalMeanGivenAllTrustedSamples() {
    int length = 120;
    int[] trusted = {0, 2, 3, 5};
    double[][] readings = Systems.simulate(SYSTEM, length, 3);
    DMatrixRMaj a = Systems.transition(SYSTEM.poles());
    DMatrixRMaj c = dense(SYSTEM.output());
    DMatrixRMaj p = dense(SYSTEM.stateCovariance());
    DMatrixRMaj[] lags = new DMatrixRMaj[length];
    lags[0] = plus(times(c, p, t(c)), dense(SYSTEM.innovation()));
    DMatrixRMaj g =
        plus(times(a, p, t(c)), times(dense(SYSTEM.gain()), dense(SYSTEM.innovation())));
    for (int k = 1; k < length; k++, g = times(a, g)) {
      lags[k] = times(c, g);
    }
    int size = length * trusted.length;
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    DMatrixRMaj seen = new DMatrixRMaj(size, 1);
    DMatrixRMaj withTarget = new DMatrixRMaj(1, size);
    for (int i = 0; i < size; i++) {
      seen.set(i, readings[trusted[i % 4]][i / 4]);
      withTarget.set(i, lag(lags, 6, length / 2, trusted[i % 4], i / 4));
      for (int j = 0; j < size; j++) {
        covariance.set(i, j, lag(lags, trusted[i % 4], i / 4, trusted[j % 4], j / 4));
      }
    }
    DMatrixRMaj weights = new DMatrixRMaj(size, 1);
    CommonOps_DDRM.solve(covariance, seen, weights);

    double smoothed =
        new ModalFilter(SYSTEM, trusted).smooth(readings, new int[] {6})[0][length / 2];
    assertThat(smoothed).isCloseTo(times(withTarget, weights).get(0), within(1e-3));
  }

  private static double lag(DMatrixRMaj[] lags, int i, int t, int j, int u) {
    return t >= u ? lags[t - u].get(i, j) : lags[u - t].get(j, i);
  }
}
