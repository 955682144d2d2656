package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One pass of a pool's smoother over about a window of frames without gaps. */
final class Measurement {
  final List<Frame> given;
  final List<FrameEnergies> frames = new ArrayList<>();
  private final List<double[]> cellWeights = new ArrayList<>();

  Measurement(PoolSmoother smoother, List<Frame> given) {
    this.given = given;
    Residuals residuals = new Residuals(smoother.precision);
    double[][] time = new double[2][smoother.framing.length];
    for (Frame frame : given) {
      residuals.of(frame);
      cellWeights.add(residuals.cellWeight.clone());
      frames.add(new FrameEnergies(smoother, frame, residuals, time));
    }
  }

  /** The given frames, with each cell y scaled so that y' S^-1 y is one. */
  List<Frame> scaled() {
    List<Frame> scaled = new ArrayList<>();
    for (Frame frame : given) {
      double[] factors = cellWeights.get(scaled.size()).clone();
      for (int f = 0; f < factors.length; f++) {
        factors[f] = Math.sqrt(factors[f]);
      }
      int p = frame.re().length;
      Frame cells =
          new Frame(new double[p][factors.length], new double[p][factors.length], frame.gaps());
      for (int i = 0; i < p; i++) {
        Hermitian.multiply(frame.re()[i], factors, cells.re()[i]);
        Hermitian.multiply(frame.im()[i], factors, cells.im()[i]);
      }
      scaled.add(cells);
    }
    return scaled;
  }

  /** The variance of a member's residual. */
  double residual(int member) {
    double sum = 0;
    for (FrameEnergies frame : frames) {
      for (double[] band : frame.error) {
        sum += band[member];
      }
    }
    return sum / frames.size();
  }

  /** A mean over the frames. */
  double mean(ToDoubleFunction<FrameEnergies> of) {
    double sum = 0;
    for (FrameEnergies frame : frames) {
      sum += of.applyAsDouble(frame);
    }
    return sum / frames.size();
  }
}
