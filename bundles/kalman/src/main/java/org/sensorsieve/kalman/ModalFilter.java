package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sensorsieve.core.model.Filter;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;

/**
 * The steady-state predictor v = y - C x, x' = A x + K v of p channels. A is block-diagonal, so a
 * step costs n p. A missing sample is taken to be its prediction.
 */
final class ModalFilter implements Filter {
  private final StateSpace system;
  private final int[] channels;
  private final double[] poleRe;
  private final double[] poleIm;
  private final double[][] output;
  private final double[][] gainColumns;
  private final Matrix innovation;
  private final double[][] precision;

  ModalFilter(StateSpace system, int[] channels) {
    this.system = system;
    this.channels = channels.clone();
    int p = channels.length;
    poleRe = system.poles().transposed().row(0);
    poleIm = system.poles().transposed().row(1);
    output = Vectors.rows(system.output(), channels);
    Chandrasekhar solution = new Chandrasekhar(system, channels);
    gainColumns = solution.gain();
    innovation = new Matrix(p, p, solution.innovation.data);
    precision = solution.precision().get2DData();
  }

  long bytes() {
    return 16L * channels.length * (system.states() + channels.length);
  }

  @Override
  public Matrix gain() {
    return new Matrix(
            channels.length,
            system.states(),
            Arrays.stream(gainColumns).flatMapToDouble(Arrays::stream).toArray())
        .transposed();
  }

  @Override
  public Matrix innovation() {
    return innovation;
  }

  @Override
  public void run(double[][] readings, Listener listener) {
    double[] state = new double[system.states()];
    double[] surprise = new double[channels.length];
    for (int t = 0; t < readings[channels[0]].length; t++) {
      innovate(readings, t, state, surprise);
      listener.step(t, state, surprise);
      advance(state, surprise);
    }
  }

  /** Writes the innovation of sample t. */
  void innovate(double[][] readings, int t, double[] state, double[] surprise) {
    Vectors.times(output, state, surprise);
    for (int j = 0; j < surprise.length; j++) {
      double reading = readings[channels[j]][t];
      surprise[j] = Double.isNaN(reading) ? 0 : reading - surprise[j];
    }
  }

  void advance(double[] state, double[] surprise) {
    Vectors.rotate(state, poleRe, poleIm, 1);
    Vectors.addRows(state, gainColumns, surprise);
  }

  /**
   * The smoothed readings of any channels of the system, {@code [target][sample]}. The backward
   * pass u = F^-1 v - K' r, r = C' u + A' r gives the noise of all channels, e = L (u + K0' r) with
   * the system's own gain K0; running the system on that noise gives the readings.
   */
  double[][] smooth(double[][] readings, int[] targets) {
    int length = readings[channels[0]].length;
    int[] all = IntStream.range(0, system.channels()).toArray();
    double[][] surprises = new double[length][];
    run(readings, (t, state, surprise) -> surprises[t] = surprise.clone());

    double[][] systemGain = Vectors.rows(system.gain().transposed(), all);
    double[][] covariance = Vectors.rows(system.innovation(), all);
    double[][] noise = new double[length][all.length];
    double[] adjoint = new double[system.states()];
    double[] residual = new double[channels.length];
    double[] explained = new double[channels.length];
    double[] pull = new double[all.length];
    for (int t = length - 1; t >= 0; t--) {
      Vectors.times(precision, surprises[t], residual);
      Vectors.times(gainColumns, adjoint, explained);
      Vectors.times(systemGain, adjoint, pull);
      for (int j = 0; j < channels.length; j++) {
        residual[j] -= explained[j];
        pull[channels[j]] += residual[j];
      }
      Vectors.times(covariance, pull, noise[t]);
      Vectors.rotate(adjoint, poleRe, poleIm, -1);
      Vectors.addRows(adjoint, output, residual);
    }

    // Starting at zero rather than at P r leaves an error that the open loop would carry on for
    // long,
    // so the smoothed trusted readings steer it out: they must equal the measured ones.
    double[][] targetOutput = Vectors.rows(system.output(), targets);
    double[][] result = new double[targets.length][length];
    double[] state = new double[system.states()];
    double[] values = new double[targets.length];
    for (int t = 0; t < length; t++) {
      Vectors.times(targetOutput, state, values);
      for (int k = 0; k < targets.length; k++) {
        result[k][t] = values[k] + noise[t][targets[k]];
      }
      innovate(readings, t, state, residual);
      for (int j = 0; j < channels.length; j++) {
        residual[j] -= Double.isNaN(readings[channels[j]][t]) ? 0 : noise[t][channels[j]];
      }
      advance(state, residual);
      Vectors.addRows(state, systemGain, noise[t]);
    }
    return result;
  }
}
