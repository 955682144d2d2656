package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.signal.Samples;

/**
 * The steady-state Kalman smoother of one pool, at each frequency. With S the pool's spectral
 * density, the filter and its backward pass together are u = S^-1 y. Member i's part of u, over the
 * diagonal d(i) of S^-1, is what neither the other members nor their past and future explain of it.
 * In this form a new pool needs no Riccati solution, and the cost does not grow with the model's
 * order.
 */
final class PoolSmoother {
  /** The power that a gain inside the default tolerance leaves in a residual, over the signal's. */
  static final double TOLERATED = Math.pow(PipelineOptions.defaults().gainTolerance(), 2);

  final Framing framing;
  final Hermitian precision;

  /** 1 / d: the variance left unexplained, {@code [member][bin]}. */
  final double[][] unexplained;

  /** The square root of {@link #unexplained}, which whitens u; zero at zero frequency. */
  final double[][] whitener;

  /** One over the member's own spectral density. */
  final double[][] perSignal;

  /** One over the residual's variance if the member's gain were off by all that is tolerated. */
  final double[][] tolerant;

  /** The whitened peak of a single wrong sample of unit size. */
  final double[] impulse;

  /** The energy of all its whitened trace. */
  final double[] impulseEnergy;

  /**
   * By octave, the highest squared coherence of two members that no third explains: the most of
   * one's whitened residual that can show in the other's.
   */
  final double[][][] echoes;

  /** The bins at which the framing's octave and narrow bands begin; they move with the modes. */
  final int[] edges;

  final int[] narrowEdges;

  PoolSmoother(Hermitian spectrum, int[] pool, Framing framing) {
    this(
        spectrum.inverseOf(pool),
        Arrays.stream(pool).mapToObj(c -> reciprocals(spectrum.re[c][c])).toArray(double[][]::new),
        framing);
  }

  PoolSmoother(Hermitian precision, double[][] perSignal, Framing framing) {
    this.framing = framing;
    edges = framing.edges;
    narrowEdges = framing.narrowEdges;
    this.precision = precision;
    this.perSignal = perSignal;
    int size = perSignal.length;
    unexplained = new double[size][framing.bins];
    whitener = new double[size][framing.bins];

    tolerant = new double[size][framing.bins];
    impulse = new double[size];
    impulseEnergy = new double[size];
    for (int i = 0; i < size; i++) {
      double[] diagonal = precision.re[i][i];

      for (int f = 1; f < framing.bins; f++) {
        unexplained[i][f] = 1 / diagonal[f];
        whitener[i][f] = Math.sqrt(unexplained[i][f]);

        tolerant[i][f] = 1 / (unexplained[i][f] + TOLERATED / perSignal[i][f]);
        impulse[i] += diagonal[f] * whitener[i][f] / framing.bins;
        impulseEnergy[i] += diagonal[f] / framing.bins;
      }
    }
    echoes = new double[framing.bands()][size][size];
    double[] shares = new double[framing.bins];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        double[] re = precision.re[i][j];
        double[] im = precision.im[i][j];
        for (int f = 0; f < shares.length; f++) {
          shares[f] = (re[f] * re[f] + im[f] * im[f]) * unexplained[i][f] * unexplained[j][f];
        }
        for (int b = 0; b < echoes.length; b++) {
          double largest = 0;
          for (int f = edges[b]; f < edges[b + 1]; f++) {
            largest = shares[f] > largest ? shares[f] : largest;
          }
          echoes[b][i][j] = largest;
          echoes[b][j][i] = echoes[b][i][j];
        }
      }
    }
  }

  /** The same smoother for a structure whose frequencies are all higher by a factor. */
  PoolSmoother(PoolSmoother trained, double factor) {
    framing = trained.framing;
    int bins = framing.bins;
    int[] source = new int[bins];
    Arrays.setAll(
        source, f -> f == 0 ? 0 : (int) Math.max(1, Math.min(bins - 1, Math.round(f / factor))));
    precision = new Hermitian(trained.size());
    for (int i = 0; i < trained.size(); i++) {
      precision.re[i] = moved(trained.precision.re[i], source);
      precision.im[i] = moved(trained.precision.im[i], source);
    }
    unexplained = moved(trained.unexplained, source);
    whitener = moved(trained.whitener, source);
    perSignal = moved(trained.perSignal, source);
    tolerant = moved(trained.tolerant, source);
    impulse = trained.impulse;
    echoes = trained.echoes;
    impulseEnergy = trained.impulseEnergy;
    edges = moved(trained.edges, factor, bins);
    narrowEdges = moved(trained.narrowEdges, factor, bins);
  }

  /** The variance of a member's residual in some frames, over that of its reading. */
  double unexplainedShare(List<Frame> frames, int member) {
    double[] re = new double[framing.bins];
    double[] im = new double[framing.bins];
    double[] scale = unexplained[member];
    double residual = 0;
    double reading = Residuals.SILENCE;
    for (Frame frame : frames) {
      precision.times(frame, member, re, im);
      double[] yr = frame.re()[member];
      double[] yi = frame.im()[member];
      for (int f = 1; f < re.length; f++) {
        residual += (re[f] * re[f] + im[f] * im[f]) * scale[f] * scale[f];
        reading += yr[f] * yr[f] + yi[f] * yi[f];
      }
    }
    return residual / reading;
  }

  /** The largest of two members' {@link #echoes}. */
  double tie(int one, int other) {
    double largest = 0;
    for (double[][] band : echoes) {
      largest = Math.max(largest, band[one][other]);
    }
    return largest;
  }

  /**
   * The member that is its closest witness and has it for its own, by a tie above a half; or -1.
   */
  int twin(int member) {
    int closest = closest(member);
    return closest(closest) == member && 2 * tie(member, closest) > 1 ? closest : -1;
  }

  private int closest(int member) {
    double[] ties = new double[size()];
    Arrays.setAll(ties, other -> tie(member, other));
    return Samples.largest(ties);
  }

  private static double[] reciprocals(double[] density) {
    double[] result = new double[density.length];
    for (int f = 1; f < result.length; f++) {
      result[f] = 1 / density[f];
    }
    return result;
  }

  private static double[][] moved(double[][] rows, int[] source) {
    double[][] result = new double[rows.length][source.length];
    for (int i = 0; i < rows.length; i++) {
      for (int f = 0; f < source.length; f++) {
        result[i][f] = rows[i][source[f]];
      }
    }
    return result;
  }

  /** No band becomes empty. */
  private static int[] moved(int[] edges, double factor, int bins) {
    int[] result = edges.clone();
    for (int b = 1; b < edges.length; b++) {
      result[b] =
          (int)
              Math.min(
                  bins - (edges.length - 1 - b),
                  Math.max(result[b - 1] + 1, Math.round(edges[b] * factor)));
    }
    return result;
  }

  int size() {
    return impulse.length;
  }

  long bytes() {
    return precision.bytes() + 8L * size() * (4 * framing.bins + echoes.length * size());
  }
}
