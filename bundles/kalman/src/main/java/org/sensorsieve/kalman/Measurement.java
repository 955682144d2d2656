package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One pass of a pool's smoother over about a window of frames without gaps. */
final class Measurement {
  final List<FrameEnergies> frames = new ArrayList<>();

  /** By member. */
  final List<Transfer> transfers = new ArrayList<>();

  Measurement(PoolSmoother smoother, List<Frame> given) {
    int p = smoother.size();
    int bins = smoother.framing.bins;
    Residuals residuals = new Residuals(smoother.precision);
    double[][] yy = new double[p][bins];
    double[][] uu = new double[p][bins];
    double[][] yuRe = new double[p][bins];
    double[][] yuIm = new double[p][bins];
    double[][] time = new double[2][smoother.framing.length];
    for (Frame frame : given) {
      residuals.of(frame);
      for (int i = 0; i < p; i++) {
        double[] yr = frame.re()[i];
        double[] yi = frame.im()[i];
        double[] ur = residuals.re[i];
        double[] ui = residuals.im[i];
        addProducts(yy[i], residuals.cellWeight, yr, yr, 1, yi, yi);
        addProducts(uu[i], residuals.cellWeight, ur, ur, 1, ui, ui);
        addProducts(yuRe[i], residuals.cellWeight, yr, ur, 1, yi, ui);
        addProducts(yuIm[i], residuals.cellWeight, yi, ur, -1, yr, ui);
      }
      frames.add(new FrameEnergies(smoother, frame, residuals, time));
    }
    for (int i = 0; i < p; i++) {
      transfers.add(
          Transfer.of(smoother, i, given.size(), new double[][] {yy[i], uu[i], yuRe[i], yuIm[i]}));
    }
  }

  /** A mean over the frames. */
  double mean(ToDoubleFunction<FrameEnergies> of) {
    double sum = 0;
    for (FrameEnergies frame : frames) {
      sum += of.applyAsDouble(frame);
    }
    return sum / frames.size();
  }

  private static void addProducts(
      double[] sum, double[] weight, double[] a, double[] b, double sign, double[] c, double[] d) {
    for (int f = 0; f < sum.length; f++) {
      sum[f] += weight[f] * (a[f] * b[f] + sign * c[f] * d[f]);
    }
  }
}
