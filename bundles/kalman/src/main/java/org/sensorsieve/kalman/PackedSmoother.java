package org.sensorsieve.kalman;

import java.util.Arrays;

/**
 * A pool's smoother in a quarter of the room, for networks whose smoothers would otherwise fill the
 * heap. What is rounded is the precision's Cholesky root, so the precision stays positive however
 * coherent the sensors are. A row of the root has the length of the root of its diagonal element,
 * and 16 bits of that length lie far below the 1% to which a sensor is known at best.
 */
final class PackedSmoother {
  private final Framing framing;

  /** By member: the rows of the root in steps, real then imaginary, and the size of a step. */
  private final short[][] roots;

  private final float[][] steps;
  private final float[][] perSignal;

  PackedSmoother(PoolSmoother smoother) {
    framing = smoother.framing;
    int bins = framing.bins;
    Hermitian root = smoother.precision.root();
    roots = new short[smoother.size()][];
    steps = new float[smoother.size()][bins];
    perSignal = new float[smoother.size()][bins];
    for (int i = 0; i < roots.length; i++) {
      roots[i] = new short[(2 * i + 1) * bins];
      for (int f = 0; f < bins; f++) {
        steps[i][f] = (float) (Math.sqrt(smoother.precision.re[i][i][f]) / Short.MAX_VALUE);
        perSignal[i][f] = (float) smoother.perSignal[i][f];
      }
      for (int k = 0; k <= 2 * i; k++) {
        double[] row = row(root, i, k);
        for (int f = 0; f < bins; f++) {
          roots[i][k * bins + f] = (short) Math.round(row[f] / steps[i][f]);
        }
      }
    }
  }

  PoolSmoother open() {
    int bins = framing.bins;
    Hermitian root = Hermitian.zero(roots.length, bins);
    for (int i = 0; i < roots.length; i++) {
      double[] step = widened(steps[i]);
      for (int k = 0; k <= 2 * i; k++) {
        unpack(roots[i], k * bins, step, row(root, i, k));
      }
    }
    return new PoolSmoother(
        root.squared(),
        Arrays.stream(perSignal).map(PackedSmoother::widened).toArray(double[][]::new),
        framing);
  }

  long bytes() {
    return (long) roots.length * framing.bins * (Short.BYTES * roots.length + 2 * Float.BYTES);
  }

  /** The diagonal has no imaginary part. */
  private static double[] row(Hermitian root, int member, int k) {
    return k <= member ? root.re[member][k] : root.im[member][k - member - 1];
  }

  private static void unpack(short[] counts, int from, double[] step, double[] out) {
    for (int f = 0; f < out.length; f++) {
      out[f] = counts[from + f] * step[f];
    }
  }

  private static double[] widened(float[] values) {
    double[] wide = new double[values.length];
    Arrays.setAll(wide, f -> values[f]);
    return wide;
  }
}
