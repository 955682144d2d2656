package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Bridges gaps with what the pool expects there: the values that make the smoother's residual zero
 * at every missing sample. A straight line would look like a spike to the test.
 */
final class GapFiller {
  /** The most missing samples in one frame of a pool; the cost is cubic. */
  private static final int MOST_MISSING = 1000;

  private final PoolSmoother smoother;
  private final Framing framing;
  // The precision in time, [i][j <= i][lag], made as needed.
  private final double[][] @Nullable [] kernels;

  GapFiller(PoolSmoother smoother) {
    this.smoother = smoother;
    framing = smoother.framing;
    kernels = new double[smoother.size()][][];
  }

  static boolean canFill(Frame frame) {
    return frame.missing() <= MOST_MISSING
        && Arrays.stream(frame.gaps()).allMatch(gap -> gap.length <= frame.re()[0].length);
  }

  Frame fill(Frame frame) {
    int count = frame.missing();
    if (count == 0) {
      return frame;
    }
    int[] member = new int[count];
    int[] time = new int[count];
    DMatrixRMaj values = new DMatrixRMaj(count, 1);
    double[] re = new double[framing.bins];
    double[] im = new double[framing.bins];
    for (int i = 0, k = 0; i < smoother.size(); i++) {
      if (frame.gaps()[i].length > 0) {
        smoother.precision.times(frame, i, re, im);
        double[] residual = framing.toTime(re, im);
        for (int t : frame.gaps()[i]) {
          member[k] = i;
          time[k] = t;
          values.data[k++] = -residual[t];
        }
      }
    }
    DMatrixRMaj system = new DMatrixRMaj(count, count);
    for (int a = 0; a < count; a++) {
      double[][] row = kernels(member[a]);
      for (int b = 0; b <= a; b++) {
        double value =
            row[member[b]][(time[a] - time[b]) & (framing.length - 1)] * (a == b ? 1 + 1e-10 : 1);
        system.unsafe_set(a, b, value);
        system.unsafe_set(b, a, value);
      }
    }
    var solver = LinearSolverFactory_DDRM.chol(count);
    if (!solver.setA(system)) {
      throw new IllegalStateException("The model's spectrum is not positive definite");
    }
    solver.solve(values.copy(), values);
    return withValues(frame, values.data);
  }

  private Frame withValues(Frame frame, double[] values) {
    Frame filled = new Frame(frame.re().clone(), frame.im().clone(), new int[smoother.size()][0]);
    for (int i = 0, k = 0; i < smoother.size(); i++) {
      if (frame.gaps()[i].length > 0) {
        double[] re = new double[framing.length];
        double[] im = new double[framing.length];
        for (int t : frame.gaps()[i]) {
          re[t] = values[k++];
        }
        framing.fft.forward(re, im);
        for (int f = 0; f < framing.bins; f++) {
          re[f] += frame.re()[i][f];
          im[f] += frame.im()[i][f];
        }
        filled.re()[i] = Arrays.copyOf(re, framing.bins);
        filled.im()[i] = Arrays.copyOf(im, framing.bins);
      }
    }
    return filled;
  }

  private double[][] kernels(int i) {
    double[][] row = kernels[i];
    if (row == null) {
      row =
          IntStream.rangeClosed(0, i)
              .mapToObj(
                  j -> framing.toTime(smoother.precision.re[i][j], smoother.precision.im[i][j]))
              .toArray(double[][]::new);
      kernels[i] = row;
    }
    return row;
  }
}
