package org.sensorsieve.lab.bridge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Cubic finite elements for (flexural u'')'' - (shear u')' + inertia ü = 0 over several spans. With
 * u the deflection this is bending; with u the twist, warping and St Venant torsion. Each node has
 * u and u'.
 */
final class Girder {
  private static final int ELEMENTS = 8;

  // Element matrices for unit length; a slope's row and column each scale with the length.
  private static final double[] FLEXURAL = {
    12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4
  };
  private static final double[] SHEAR = {
    36, 3, -36, 3, 3, 4, -3, -1, -36, -3, 36, -3, 3, -1, -3, 4
  };
  private static final double[] INERTIA = {
    156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4
  };

  /**
   * The cross-section and its supports, in SI units.
   *
   * @param bearing the spring on u at each pier
   * @param clamp the spring on u' at each pier
   */
  record Properties(double flexural, double shear, double inertia, double bearing, double clamp) {
    /** With the deck, the bearings and their grip stiffer by these factors. */
    Properties stiffer(double deck, double bearings, double grip) {
      return new Properties(
          deck * flexural, deck * shear, inertia, bearings * bearing, grip * clamp);
    }
  }

  /** A mode: its frequency in Hz and its nodal values, scaled to unit modal mass. */
  static final class Shape {
    final double frequency;
    private final double[] nodes;

    private Shape(double frequency, double[] nodes) {
      this.frequency = frequency;
      this.nodes = nodes;
    }
  }

  private final double[] spans;
  private final DMatrixRMaj stiffness;
  private final DMatrixRMaj mass;

  /** The damaged span is counted within these spans; one outside them changes nothing. */
  Girder(Properties properties, double[] spans, int damagedSpan, double loss) {
    this.spans = spans.clone();
    int size = 2 * (spans.length * ELEMENTS + 1);
    stiffness = new DMatrixRMaj(size, size);
    mass = new DMatrixRMaj(size, size);
    for (int element = 0; element < spans.length * ELEMENTS; element++) {
      int span = element / ELEMENTS;
      boolean middle = Math.abs(element % ELEMENTS + 0.5 - ELEMENTS / 2.0) < ELEMENTS / 8.0;
      double kept = span == damagedSpan && middle ? 1 - loss : 1;
      double h = spans[span] / ELEMENTS;
      assemble(stiffness, element, FLEXURAL, h, kept * properties.flexural() / (h * h * h));
      assemble(stiffness, element, SHEAR, h, kept * properties.shear() / (30 * h));
      assemble(mass, element, INERTIA, h, properties.inertia() * h / 420);
    }
    for (int at = 0; at < size; at += 2 * ELEMENTS) {
      stiffness.add(at, at, properties.bearing());
      stiffness.add(at + 1, at + 1, properties.clamp());
    }
  }

  private static void assemble(
      DMatrixRMaj into, int element, double[] pattern, double length, double factor) {
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j < 4; j++) {
        double scale = (i % 2 == 1 ? length : 1) * (j % 2 == 1 ? length : 1);
        into.add(2 * element + i, 2 * element + j, factor * scale * pattern[4 * i + j]);
      }
    }
  }

  /** Solves K v = w² M v through M = L L', for all modes by rising frequency. */
  List<Shape> modes() {
    int size = mass.numRows;
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, true);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!cholesky.decompose(mass.copy())) {
      throw new IllegalStateException("The girder's mass matrix is not positive definite");
    }
    DMatrixRMaj inverseRoot = cholesky.getT(null);
    CommonOps_DDRM.invert(inverseRoot);
    DMatrixRMaj half = CommonOps_DDRM.mult(inverseRoot, stiffness, null);
    if (!eigen.decompose(CommonOps_DDRM.multTransB(half, inverseRoot, null))) {
      throw new IllegalStateException("The girder's modes did not converge");
    }
    List<Shape> shapes = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      DMatrixRMaj nodes = CommonOps_DDRM.multTransA(inverseRoot, eigen.getEigenVector(k), null);
      shapes.add(new Shape(Math.sqrt(eigen.getEigenvalue(k).real) / (2 * Math.PI), nodes.data));
    }
    shapes.sort(Comparator.comparingDouble(shape -> shape.frequency));
    return shapes;
  }

  /** A mode's value at a distance from the girder's start. */
  double value(Shape shape, double position) {
    int span = 0;
    double rest = position;
    while (span < spans.length - 1 && rest > spans[span]) {
      rest -= spans[span++];
    }
    double h = spans[span] / ELEMENTS;
    int element = Math.min(ELEMENTS - 1, (int) (rest / h));
    double s = Math.min(1, rest / h - element);
    double r = 1 - s;
    int at = 2 * (span * ELEMENTS + element);
    double[] u = shape.nodes;
    return r * r * ((1 + 2 * s) * u[at] + h * s * u[at + 1])
        + s * s * ((1 + 2 * r) * u[at + 2] - h * r * u[at + 3]);
  }

  /** The span in which a mode has the most kinetic energy. */
  int home(Shape shape) {
    double[] energy = new double[spans.length];
    for (int node = 0; node < spans.length * ELEMENTS; node++) {
      double u = shape.nodes[2 * node];
      energy[node / ELEMENTS] += u * u * spans[node / ELEMENTS];
    }
    int home = 0;
    for (int span = 1; span < spans.length; span++) {
      home = energy[span] > energy[home] ? span : home;
    }
    return home;
  }
}
