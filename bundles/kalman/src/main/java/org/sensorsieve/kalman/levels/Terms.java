package org.sensorsieve.kalman.levels;

import java.util.Arrays;
import org.sensorsieve.core.signal.Samples;

/**
 * What one tag offers to the prediction of another, row by row. With z the tag in sigma from its
 * mean in training, and a state s' = s + (z - s) / tau for each time constant, the terms are z, its
 * square, and z - s. The states stand for what heats up or settles behind the tag.
 */
final class Terms {
  /** In rows. Together they imitate any lag up to about the rows that a pipeline keeps. */
  private static final double[] TIME_CONSTANTS = {2, 6, 18};

  static final int LEVEL = 0;
  static final int SQUARE = 1;
  static final int FIRST_LAG = 2;
  static final int COUNT = FIRST_LAG + TIME_CONSTANTS.length;

  /** Keeps the square as small as a mild nonlinearity is, so that the ridge holds it back more. */
  private static final double MILD = 0.2;

  /** So many rows of a gap are bridged. */
  private static final int LONGEST_GAP = 6;

  /**
   * So many ranges outside training, a value is no state of the plant, and leaves no trace in the
   * lags.
   */
  private static final double ABSURD = 5;

  /** {@code [term][row]}; NaN where the tag is missing. */
  final double[][] values = new double[COUNT][];

  /** For each lag, the share of its state that is still a guess in the middle of the rows. */
  final double[] guessed = new double[COUNT];

  private final Range range;

  /** The first {@code past} rows only warm the states up. */
  Terms(double[] readings, int past, Range range) {
    this.range = range;
    double[] z = bridged(readings);
    int rows = z.length - past;
    values[LEVEL] = Arrays.copyOfRange(z, past, z.length);
    values[SQUARE] = new double[rows];
    for (int t = 0; t < rows; t++) {
      // Beyond what training saw, the curve goes on as a straight line.
      double inside = Math.max(range.lowest(), Math.min(range.highest(), z[past + t]));
      values[SQUARE][t] = MILD * inside * (2 * z[past + t] - inside);
    }
    for (int k = FIRST_LAG; k < COUNT; k++) {
      double pace = 1 / TIME_CONSTANTS[k - FIRST_LAG];
      values[k] = new double[rows];
      double state = Double.NaN;
      double guess = 1;
      for (int t = 0; t < z.length; t++) {
        boolean known = range.excess(z[t]) < ABSURD * range.width();
        state = !known ? Double.NaN : Double.isNaN(state) ? z[t] : state + pace * (z[t] - state);
        guess = known ? guess * (1 - pace) : 1;
        if (t >= past) {
          values[k][t - past] = known ? z[t] - state : 0 * z[t];
          guessed[k] += guess / rows;
        }
      }
    }
  }

  double slopeOfSquare(double level) {
    return 2 * MILD * Math.max(range.lowest(), Math.min(range.highest(), level));
  }

  private static double[] bridged(double[] readings) {
    double[] z = Samples.bridged(readings);
    for (int from = 0, to = 0; from < z.length; from = ++to) {
      while (to < z.length && Double.isNaN(readings[to])) {
        to++;
      }
      if (to - from > LONGEST_GAP) {
        Arrays.fill(z, from, to, Double.NaN);
      }
    }
    return z;
  }
}
