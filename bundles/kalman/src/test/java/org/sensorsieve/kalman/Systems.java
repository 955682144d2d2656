package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;

/** Random systems, and the textbook treatment of them with dense matrices. */
final class Systems {
  private Systems() {}

  /** Lightly damped modes under process noise, with a filter of all channels that is stable. */
  static StateSpace random(int modes, int channels, long seed) {
    Random random = new Random(seed);
    double[] poles = new double[2 * modes];
    for (int k = 0; k < modes; k++) {
      double angle = 0.2 + 2.5 * (k + random.nextDouble()) / modes;
      poles[2 * k] = 0.97 * Math.cos(angle);
      poles[2 * k + 1] = 0.97 * Math.sin(angle);
    }
    Matrix blocks = new Matrix(modes, 2, poles);
    DMatrixRMaj c = RandomMatrices_DDRM.rectangleGaussian(channels, 2 * modes, 0, 1, random);
    DMatrixRMaj[] steady =
        riccati(
            transition(blocks),
            c,
            CommonOps_DDRM.identity(2 * modes),
            CommonOps_DDRM.identity(channels),
            new DMatrixRMaj(2 * modes, channels));
    return new StateSpace(blocks, immutable(c), immutable(steady[0]), immutable(steady[1]));
  }

  /**
   * The gain and innovation covariance of some channels, by iterating the Riccati equation itself.
   */
  static DMatrixRMaj[] textbook(StateSpace system, int[] channels) {
    DMatrixRMaj pick = new DMatrixRMaj(channels.length, system.channels());
    for (int j = 0; j < channels.length; j++) {
      pick.set(j, channels[j], 1);
    }
    DMatrixRMaj k = dense(system.gain());
    DMatrixRMaj l = dense(system.innovation());
    return riccati(
        transition(system.poles()),
        times(pick, dense(system.output())),
        times(k, l, t(k)),
        times(pick, l, t(pick)),
        times(k, l, t(pick)));
  }

  static double[][] simulate(StateSpace system, int length, long seed) {
    Random random = new Random(seed);
    var cholesky = DecompositionFactory_DDRM.chol(true);
    cholesky.decompose(dense(system.innovation()));
    DMatrixRMaj root = cholesky.getT(null);
    DMatrixRMaj a = transition(system.poles());
    DMatrixRMaj x = new DMatrixRMaj(system.states(), 1);
    double[][] readings = new double[system.channels()][length];
    for (int t = -300; t < length; t++) {
      DMatrixRMaj e =
          times(root, RandomMatrices_DDRM.rectangleGaussian(system.channels(), 1, 0, 1, random));
      DMatrixRMaj y = plus(times(dense(system.output()), x), e);
      x = plus(times(a, x), times(dense(system.gain()), e));
      for (int s = 0; s < readings.length && t >= 0; s++) {
        readings[s][t] = y.get(s);
      }
    }
    return readings;
  }

  static DMatrixRMaj transition(Matrix poles) {
    int half = poles.rows();
    DMatrixRMaj a = new DMatrixRMaj(2 * half, 2 * half);
    for (int k = 0; k < half; k++) {
      a.set(k, k, poles.get(k, 0));
      a.set(half + k, half + k, poles.get(k, 0));
      a.set(k, half + k, -poles.get(k, 1));
      a.set(half + k, k, poles.get(k, 1));
    }
    return a;
  }

  static DMatrixRMaj times(DMatrixRMaj... factors) {
    return Arrays.stream(factors).reduce((x, y) -> CommonOps_DDRM.mult(x, y, null)).orElseThrow();
  }

  static DMatrixRMaj plus(DMatrixRMaj x, DMatrixRMaj y) {
    return CommonOps_DDRM.add(x, y, null);
  }

  static DMatrixRMaj t(DMatrixRMaj matrix) {
    return CommonOps_DDRM.transpose(matrix, null);
  }

  static DMatrixRMaj dense(Matrix matrix) {
    return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.toArray());
  }

  private static Matrix immutable(DMatrixRMaj matrix) {
    return new Matrix(matrix.numRows, matrix.numCols, matrix.data);
  }

  private static DMatrixRMaj[] riccati(
      DMatrixRMaj a, DMatrixRMaj c, DMatrixRMaj q, DMatrixRMaj r, DMatrixRMaj s) {
    DMatrixRMaj p = CommonOps_DDRM.identity(a.numRows);
    DMatrixRMaj gain = null;
    DMatrixRMaj innovation = null;
    for (int step = 0; step < 1500; step++) {
      innovation = plus(times(c, p, t(c)), r);
      DMatrixRMaj precision = innovation.copy();
      CommonOps_DDRM.invert(precision);
      gain = times(plus(times(a, p, t(c)), s), precision);
      p =
          CommonOps_DDRM.subtract(
              plus(times(a, p, t(a)), q), times(gain, innovation, t(gain)), null);
      p = CommonOps_DDRM.add(0.5, p, 0.5, t(p), null);
    }
    return new DMatrixRMaj[] {gain, innovation};
  }
}
