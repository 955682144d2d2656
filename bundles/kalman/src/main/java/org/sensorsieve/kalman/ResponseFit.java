package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.sensorsieve.core.estimate.Quadratic;
import org.sensorsieve.core.estimate.Symptom;

/**
 * The gains, lags and frequency responses of a pool's members in one window, estimated together.
 * Each narrow band gives every member's log gain and phase. What ties members to each other there
 * is the Laplacian L = Re M - diag(row sums of Re M) of its {@link Agreement}: 0 for a sensor or a
 * set that shares no motion with the rest, whose level is thus no evidence. A band's information is
 *
 * <pre>W = L C^-1 L,  C = (Re M + I) / cells + NOISE_CHANGE² I + BAND_ERROR² L L</pre>
 *
 * where the terms of C are the errors of the score: chance, a sensor's own noise being other than
 * in training, and the model's error. These are the least errors; {@link ResponseErrors} widens
 * them by held-out data.
 */
final class ResponseFit {
  /** A sensor's unexplained power differs from that of training by about this share. */
  private static final double NOISE_CHANGE = 0.35;

  /** However coherent a band, new loads and seasons move its gains by this much. */
  private static final double BAND_ERROR = 0.02;

  /**
   * The corner, in radians a sample, of the low-pass by which a response is measured. It is the
   * middle of the narrow bands in log frequency, so that any smooth curve shows.
   */
  private static final double CORNER = 0.25;

  static final List<Symptom> SYMPTOMS = List.of(Symptom.GAIN, Symptom.LAG, Symptom.RESPONSE);

  /** By symptom, over the pool's members. The response is what a gain does not explain. */
  final Map<Symptom, Quadratic> scores = new EnumMap<>(Symptom.class);

  /**
   * By member, the mean square by which its bands differ from one gain and one lag, in their
   * errors. A true gain or lag is the same in every band; a new load or a changed structure is not.
   */
  final double[] scatter;

  /** One band's evidence on log gains and on phases, which share their information. */
  private record InBand(Quadratic gain, Quadratic phase, double frequency) {}

  ResponseFit(List<Agreement> agreements) {
    int p = agreements.get(0).size();
    List<InBand> bands = agreements.stream().map(ResponseFit::weigh).toList();
    Quadratic gain = new Quadratic(p);
    Quadratic lag = new Quadratic(p);
    Quadratic both = new Quadratic(2 * p);
    for (InBand band : bands) {
      gain.add(band.gain(), 1);
      double curve = curve(band.frequency());
      for (int i = 0; i < p; i++) {
        double[] row = band.gain().information[i];
        lag.score[i] -= band.frequency() * band.phase().score[i];
        Vectors.add(lag.information[i], band.frequency() * band.frequency(), row, 0, row);
        both.score[i] += curve * band.gain().score[i];
        both.score[p + i] += band.gain().score[i];
        for (int j = 0; j < p; j++) {
          both.information[i][j] += curve * curve * row[j];
          both.information[i][p + j] += curve * row[j];
          both.information[p + i][j] += curve * row[j];
          both.information[p + i][p + j] += row[j];
        }
      }
    }
    for (int i = 0; i < p; i++) {
      both.free(p + i);
    }
    scores.put(Symptom.GAIN, gain);
    scores.put(Symptom.LAG, lag);
    scores.put(Symptom.RESPONSE, first(p, both));
    scatter = scatter(bands, gain, lag);
  }

  /** The log gain of a response of 1, at a frequency in radians a sample. */
  static double curve(double frequency) {
    return Math.log1p(Math.pow(frequency / CORNER, 2)) / 2;
  }

  /** The part on the first so many parameters, where the rest are 0. */
  static Quadratic first(int count, Quadratic all) {
    Quadratic part = new Quadratic(count);
    for (int i = 0; i < count; i++) {
      part.score[i] = all.score[i];
      System.arraycopy(all.information[i], 0, part.information[i], 0, count);
    }
    return part;
  }

  private static InBand weigh(Agreement band) {
    int p = band.size();
    DMatrixRMaj ties = new DMatrixRMaj(band.re);
    double[] turns = band.turns.clone();
    for (int i = 0; i < p; i++) {
      ties.add(i, i, -band.rowSum(i));
    }
    DMatrixRMaj root = new DMatrixRMaj(p, p);
    CommonOps_DDRM.multInner(ties, root);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        root.data[i * p + j] =
            BAND_ERROR * BAND_ERROR * root.data[i * p + j]
                + band.re[i][j] / band.cells
                + (i == j ? 1.0 / band.cells + NOISE_CHANGE * NOISE_CHANGE : 0);
      }
    }
    InBand weighed = new InBand(new Quadratic(p), new Quadratic(p), band.frequency);
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(root)) {
      return weighed;
    }
    // With C = R R' and Y = R^-1 L: W = Y'Y, and the phases' score is Y' R^-1 (Im M) 1.
    TriangularSolver_DDRM.solveL(root.data, ties.data, p, p);
    TriangularSolver_DDRM.solveL(root.data, turns, p);
    CommonOps_DDRM.multInner(ties, root);
    for (int i = 0; i < p; i++) {
      System.arraycopy(root.data, i * p, weighed.gain().information[i], 0, p);
      weighed.phase().information[i] = weighed.gain().information[i];
      for (int k = 0; k < p; k++) {
        weighed.phase().score[i] += ties.data[k * p + i] * turns[k];
      }
    }
    weighed.gain().shift(band.logGains);
    // The cells were scaled before any correction, which hides one part in p + 1 of each estimate.
    for (int i = 0; i < p; i++) {
      weighed.gain().score[i] *= (p + 1.0) / p;
      weighed.phase().score[i] *= (p + 1.0) / p;
    }
    return weighed;
  }

  private static double[] scatter(List<InBand> bands, Quadratic gain, Quadratic lag) {
    int p = gain.size();
    double[] gains = gain.solve(0);
    double[] lags = lag.solve(0);
    double[] squares = new double[p];
    double[] concentration = new double[p];
    double[] byGain = new double[p];
    double[] byLag = new double[p];
    for (InBand band : bands) {
      Vectors.times(band.gain().information, gains, byGain);
      Vectors.times(band.gain().information, lags, byLag);
      for (int i = 0; i < p; i++) {
        double whole = gain.information[i][i] + Residuals.SILENCE;
        double inGain = band.gain().score[i] - byGain[i];
        double inPhase = band.phase().score[i] + band.frequency() * byLag[i];
        squares[i] += (inGain * inGain + inPhase * inPhase) / 2 / whole;
        concentration[i] += Math.pow(band.gain().information[i][i] / whole, 2);
      }
    }
    // The fit takes up one band's worth; where one band has all the weight, nothing is left to see.
    Arrays.setAll(squares, i -> squares[i] / Math.max(1 - concentration[i], 2.0 / bands.size()));
    return squares;
  }
}
