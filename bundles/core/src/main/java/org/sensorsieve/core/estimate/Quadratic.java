package org.sensorsieve.core.estimate;

import static org.sensorsieve.core.signal.Samples.dot;

import java.util.Arrays;

/**
 * A log likelihood near its maximum, {@code u'x - x'Jx / 2}, in one parameter x of each sensor: the
 * score vector u and the information matrix J. Its methods change it in place.
 */
public final class Quadratic {
  /** What is left of a sensor's information below this share is rounding. */
  private static final double ROUNDING = 1e-5;

  public final double[] score;
  public final double[][] information;

  public Quadratic(int size) {
    score = new double[size];
    information = new double[size][size];
  }

  public int size() {
    return score.length;
  }

  public Quadratic copy() {
    return new Quadratic(size()).add(this, 1);
  }

  /** Adds another times a weight. */
  public Quadratic add(Quadratic other, double weight) {
    for (int i = 0; i < score.length; i++) {
      score[i] += weight * other.score[i];
      addTo(information[i], weight, other.information[i]);
    }
    return this;
  }

  /** Moves the maximum by a vector, as when the data had been corrected by that. */
  public Quadratic shift(double[] by) {
    for (int i = 0; i < score.length; i++) {
      addTo(score, by[i], information[i]);
    }
    return this;
  }

  /** The score of a value that the members share. */
  public double score(int[] members) {
    return sum(score, members);
  }

  /** The information on such a value; 0 if only rounding is left of it. */
  public double information(int[] members) {
    double shared = 0;
    double own = 0;
    for (int i : members) {
      shared += sum(information[i], members);
      own += information[i][i];
    }
    return informs(shared, own) ? shared : 0;
  }

  /** Whether a set's information is more than the rounding of its members' own. */
  static boolean informs(double shared, double own) {
    return own > 0 && shared > ROUNDING * own;
  }

  /** Twice the log likelihood that the members gain from such a value. */
  public double explained(int[] members) {
    double shared = information(members);
    return shared > 0 ? Math.pow(score(members), 2) / shared : 0;
  }

  /** Leaves what the data says if the members may share any value. */
  public Quadratic free(int... members) {
    return blur(members, Double.POSITIVE_INFINITY);
  }

  /**
   * Leaves what the data says if each sensor has a further error of its own, of these variances.
   */
  public Quadratic blur(double[] variances) {
    for (int i = 0; i < variances.length; i++) {
      blur(new int[] {i}, variances[i]);
    }
    return this;
  }

  /**
   * Leaves what the data says if the members share a further error of a variance v. With a = J 1
   * and d = 1' J 1 + 1 / v over the members: J -= a a' / d, and u -= a (1' u) / d.
   */
  private Quadratic blur(int[] members, double variance) {
    double shared = information(members);
    if (shared == 0 || variance == 0) {
      return this;
    }
    double[] column = new double[size()];
    for (int i : members) {
      addTo(column, 1, information[i]);
    }
    double factor = -1 / (shared + 1 / variance);
    addTo(score, factor * score(members), column);
    double[] before = new double[size()];
    for (int i = 0; i < column.length; i++) {
      before[i] = information[i][i];
      if (column[i] != 0) {
        addTo(information[i], factor * column[i], column);
      }
    }
    for (int i = 0; i < column.length; i++) {
      if (column[i] != 0
          && Double.isInfinite(variance)
          && information[i][i] <= ROUNDING * before[i]) {
        drop(i);
      }
    }
    return this;
  }

  /** The maximum, where each parameter has a prior of this information about 0. */
  public double[] solve(double prior) {
    int p = size();
    double[][] root = new double[p][];
    double[] x = new double[p];
    for (int i = 0; i < p; i++) {
      double[] row = Arrays.copyOf(information[i], i + 1);
      root[i] = row;
      double least = prior + ROUNDING * row[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - dot(row, root[j], j)) / root[j][j];
      }
      row[i] = Math.sqrt(Math.max(0, row[i] - dot(row, row, i)) + least + Double.MIN_NORMAL);
      x[i] = (score[i] - dot(row, x, i)) / row[i];
    }
    for (int i = p - 1; i >= 0; i--) {
      x[i] /= root[i][i];
      for (int j = 0; j < i; j++) {
        x[j] -= root[i][j] * x[i];
      }
    }
    return x;
  }

  /** Twice the log likelihood that is gained if every sensor is free. */
  public double misfit() {
    return dot(score, solve(0), size());
  }

  private void drop(int sensor) {
    score[sensor] = 0;
    for (int j = 0; j < score.length; j++) {
      information[sensor][j] = 0;
      information[j][sensor] = 0;
    }
  }

  private static void addTo(double[] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  private static double sum(double[] x, int[] at) {
    double sum = 0;
    for (int i : at) {
      sum += x[i];
    }
    return sum;
  }
}
