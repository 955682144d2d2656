package org.sensorsieve.model;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.model.Matrix;

/** EJML's operations as expressions. */
final class Dense {
  private Dense() {}

  static DMatrixRMaj times(DMatrixRMaj first, DMatrixRMaj... others) {
    DMatrixRMaj product = first;
    for (DMatrixRMaj next : others) {
      product = CommonOps_DDRM.mult(product, next, null);
    }
    return product;
  }

  static DMatrixRMaj transposed(DMatrixRMaj matrix) {
    return CommonOps_DDRM.transpose(matrix, null);
  }

  static DMatrixRMaj plus(DMatrixRMaj left, DMatrixRMaj right) {
    return CommonOps_DDRM.add(left, right, null);
  }

  static DMatrixRMaj minus(DMatrixRMaj left, DMatrixRMaj right) {
    return CommonOps_DDRM.subtract(left, right, null);
  }

  static DMatrixRMaj symmetric(DMatrixRMaj matrix) {
    return CommonOps_DDRM.add(0.5, matrix, 0.5, transposed(matrix), null);
  }

  static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj result = matrix.copy();
    if (!CommonOps_DDRM.invert(result)) {
      throw new InputException(
          "The model has a singular matrix. Try another order, or leave out sensors that copy others.");
    }
    return result;
  }

  /** The inverse of the lower Cholesky factor. */
  static DMatrixRMaj whitener(DMatrixRMaj covariance) {
    var cholesky = DecompositionFactory_DDRM.chol(covariance.numRows, true);
    if (!cholesky.decompose(covariance.copy())) {
      throw new InputException(
          "A covariance is not positive definite. Leave out sensors that copy others.");
    }
    DMatrixRMaj factor = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(factor.data, factor.numRows);
    return factor;
  }

  static Matrix immutable(DMatrixRMaj matrix) {
    return new Matrix(matrix.numRows, matrix.numCols, matrix.data);
  }
}
