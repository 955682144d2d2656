package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A pool's smoother in single precision, for networks whose smoothers would otherwise fill the
 * heap.
 */
final class PackedSmoother {
  private final Framing framing;
  private final int size;

  /**
   * Each row of the precision's triangle, real and imaginary, and after each member's its own
   * density.
   */
  private final float[] values;

  PackedSmoother(PoolSmoother smoother) {
    framing = smoother.framing;
    size = smoother.size();
    values = new float[size * (size + 2) * framing.bins];
    int at = 0;
    for (double[] row : rows(smoother.precision, smoother.perSignal)) {
      for (double value : row) {
        values[at++] = (float) value;
      }
    }
  }

  PoolSmoother open() {
    Hermitian precision = Hermitian.zero(size, framing.bins);
    double[][] perSignal = new double[size][framing.bins];
    int at = 0;
    for (double[] row : rows(precision, perSignal)) {
      for (int f = 0; f < row.length; f++) {
        row[f] = values[at + f];
      }
      at += row.length;
    }
    return new PoolSmoother(precision, perSignal, framing);
  }

  long bytes() {
    return (long) Float.BYTES * values.length;
  }

  private static List<double[]> rows(Hermitian precision, double[][] perSignal) {
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < perSignal.length; i++) {
      Collections.addAll(rows, precision.re[i]);
      Collections.addAll(rows, precision.im[i]);
      rows.add(perSignal[i]);
    }
    return rows;
  }
}
