package org.sensorsieve.model;

import static org.sensorsieve.model.Dense.inverse;
import static org.sensorsieve.model.Dense.plus;
import static org.sensorsieve.model.Dense.times;
import static org.sensorsieve.model.Dense.transposed;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;

/** Turns a realization into innovations form with a block-diagonal A and modes of unit variance. */
final class ModalForm {
  private ModalForm() {}

  static StateSpace of(Realization system) {
    List<Complex_F64> poles = poles(system.transition());
    DMatrixRMaj error = system.errorCovariance();
    DMatrixRMaj errorWithReading = times(error, transposed(system.output()));
    DMatrixRMaj innovation =
        Dense.symmetric(plus(times(system.output(), errorWithReading), system.measurement()));
    DMatrixRMaj gain =
        times(
            plus(times(system.transition(), errorWithReading), system.cross()),
            inverse(innovation));

    int half = poles.size();
    int n = system.transition().numRows;
    // Column j of the basis is state slots[j] of the modal form.
    DMatrixRMaj basis = new DMatrixRMaj(n, n);
    DMatrixRMaj slots = new DMatrixRMaj(n, 2 * half);
    DMatrixRMaj blocks = new DMatrixRMaj(2 * half, 2 * half);
    double[] pairs = new double[2 * half];
    Eigenvectors eigenvectors = new Eigenvectors(system.transition());
    for (int k = 0, column = 0; k < half; k++) {
      Complex_F64 pole = poles.get(k);
      pairs[2 * k] = pole.real;
      pairs[2 * k + 1] = pole.imaginary;
      DMatrixRMaj vector = eigenvectors.of(pole);
      for (int part = 0; part < (pole.imaginary == 0 ? 1 : 2); part++, column++) {
        slots.set(column, part * half + k, 1);
        blocks.set(part * half + k, part * half + k, pole.real);
        blocks.set(
            (1 - part) * half + k, part * half + k, part == 0 ? pole.imaginary : -pole.imaginary);
        for (int i = 0; i < n; i++) {
          basis.set(i, column, part == 0 ? vector.get(i, 0) : -vector.get(i, 1));
        }
      }
    }
    DMatrixRMaj fromModal = times(basis, slots);
    DMatrixRMaj toModal = times(transposed(slots), inverse(basis));
    double mismatch =
        NormOps_DDRM.normF(Dense.minus(times(fromModal, blocks, toModal), system.transition()));
    if (!(mismatch <= 1e-5 * (1 + NormOps_DDRM.normF(system.transition())))) {
      throw new InputException(
          "The model's A has no modal form, as when poles repeat in a chain. Move the repeated poles slightly apart, or try another order.");
    }
    return normalised(
        new Matrix(half, 2, pairs),
        times(system.output(), fromModal),
        times(toModal, gain),
        Dense.immutable(innovation));
  }

  /** One of each conjugate pair, by rising frequency. */
  static List<Complex_F64> poles(DMatrixRMaj transition) {
    var eigen = DecompositionFactory_DDRM.eig(transition.numRows, false, false);
    if (!eigen.decompose(transition.copy())) {
      throw new InputException("The poles of the model could not be found. Try another order.");
    }
    List<Complex_F64> poles =
        IntStream.range(0, transition.numRows)
            .mapToObj(eigen::getEigenvalue)
            .filter(pole -> pole.imaginary >= 0)
            .sorted(
                Comparator.comparingDouble(pole -> Math.abs(Math.atan2(pole.imaginary, pole.real))))
            .toList();
    for (Complex_F64 pole : poles) {
      if (!(pole.getMagnitude() < 1)) {
        throw new InputException(
            String.format(
                Locale.ROOT,
                "The model is not stable: A has a pole of magnitude %.6f. It must be the discrete-time matrix, with all poles below 1.",
                pole.getMagnitude()));
      }
    }
    return poles;
  }

  private static StateSpace normalised(
      Matrix poles, DMatrixRMaj output, DMatrixRMaj gain, Matrix innovation) {
    Matrix covariance =
        new StateSpace(poles, Dense.immutable(output), Dense.immutable(gain), innovation)
            .stateCovariance();
    int half = poles.rows();
    double[] sizes = new double[2 * half];
    Arrays.setAll(
        sizes,
        i ->
            Math.sqrt(
                    covariance.get(i % half, i % half)
                        + covariance.get(half + i % half, half + i % half))
                + 1e-150);
    CommonOps_DDRM.multCols(output, sizes);
    CommonOps_DDRM.divideRows(sizes, gain);
    return new StateSpace(poles, Dense.immutable(output), Dense.immutable(gain), innovation);
  }
}
