package org.sensorsieve.core.estimate;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.core.signal.Samples;

/**
 * All that some windows say of one symptom of a zone's channels: the sums of their score vectors
 * and information matrices. It presumes nobody right or wrong, so any set of sensors can be tested
 * on it later. Each window's information is that of its lasting error. Immutable, and in single
 * precision, since a large network keeps many.
 */
public final class Scores {
  private final float[] score;

  /** The lower triangle, row by row. */
  private final float[] information;

  /** By channel: the effective number of windows, and the mean of {@link SymptomEstimate#unit}. */
  private final float[] windows;

  private final float[] units;

  /** In one window, the variance that averages out over the variance that lasts. */
  private final double passing;

  private Scores(int size, double passing) {
    score = new float[size];
    information = new float[size * (size + 1) / 2];
    windows = new float[size];
    units = new float[size];
    this.passing = passing;
  }

  /**
   * Of one window of a pool, in a zone of so many channels.
   *
   * @param seen by position in the pool, which ascends
   * @param units by that position too
   */
  public static Scores of(
      int size, int[] pool, Quadratic seen, double passing, IntToDoubleFunction units) {
    Scores scores = new Scores(size, passing);
    for (int a = 0; a < pool.length; a++) {
      scores.score[pool[a]] = (float) seen.score[a];
      scores.windows[pool[a]] = 1;
      scores.units[pool[a]] = (float) units.applyAsDouble(a);
      for (int b = 0; b <= a; b++) {
        scores.information[at(pool[a], pool[b])] = (float) seen.information[a][b];
      }
    }
    return scores;
  }

  /**
   * Of readings, by channel, whose errors are independent. They average as the median one does, so
   * the lasting error of a noisier one is raised to keep its whole error.
   */
  public static Scores of(int size, Map<Integer, SymptomEstimate> estimates) {
    double passing =
        Samples.median(
            estimates.values().stream()
                .filter(r -> r.lasting() > 0)
                .mapToDouble(r -> Math.pow(r.noise() / r.lasting(), 2))
                .toArray());
    Scores scores = new Scores(size, Double.isNaN(passing) ? 0 : passing);
    estimates.forEach(
        (c, r) -> {
          double variance =
              Math.max(r.lasting() * r.lasting(), r.error() * r.error() / (1 + scores.passing));
          scores.information[at(c, c)] = (float) (r.windows() / variance);
          scores.score[c] = (float) (r.windows() * r.value() / variance);
          scores.windows[c] = (float) r.windows();
          scores.units[c] = (float) r.unit();
        });
    return scores;
  }

  /**
   * Where two channels would show each other's value with this correlation. The lesser of the two
   * is then only the echo of the other.
   */
  public Scores tied(int one, int other, double correlation) {
    if (own(one) == 0 || own(other) == 0) {
      return this;
    }
    Quadratic sums = sums();
    boolean first = score[one] / Math.sqrt(own(one)) > score[other] / Math.sqrt(own(other));
    int lead = first ? one : other;
    double shared = correlation * Math.sqrt(own(one)) * Math.sqrt(own(other));
    sums.information[one][other] = shared;
    sums.information[other][one] = shared;
    sums.score[first ? other : one] = shared * score[lead] / own(lead);
    return with(sums);
  }

  /** The evidence of so many windows like this. */
  public Scores repeated(double count) {
    Scores more = with(new Quadratic(size()).add(sums(), count));
    for (int i = 0; i < windows.length; i++) {
      more.windows[i] = (float) (count * windows[i]);
    }
    return more;
  }

  /** With the evidence of earlier windows. */
  public Scores plus(Scores earlier) {
    Scores both = and(earlier);
    for (int i = 0; i < windows.length; i++) {
      // Lasting errors add up by their deviations.
      double roots =
          Math.sqrt(own(i) * windows[i]) + Math.sqrt(earlier.own(i) * earlier.windows[i]);
      both.windows[i] = roots > 0 ? (float) (roots * roots / both.own(i)) : 0;
    }
    return both;
  }

  /** With another factor of the same windows' likelihood. */
  public Scores and(Scores other) {
    Scores both = new Scores(size(), passing);
    for (int k = 0; k < information.length; k++) {
      both.information[k] = information[k] + other.information[k];
    }
    for (int i = 0; i < score.length; i++) {
      both.score[i] = score[i] + other.score[i];
      both.windows[i] = Math.max(windows[i], other.windows[i]);
      double share = other.own(i) > 0 ? other.own(i) / both.own(i) : 0;
      both.units[i] = (float) (units[i] + share * (other.units[i] - units[i]));
    }
    return both;
  }

  /** What is left to say if the members may share any value. */
  public Scores free(int[] members) {
    return silent(members) ? this : with(sums().free(members));
  }

  /** The same if each may have any value of its own. */
  Scores freeEach(int[] members) {
    if (silent(members)) {
      return this;
    }
    Quadratic rest = sums();
    Arrays.stream(members).forEach(rest::free);
    return with(rest);
  }

  /**
   * Of half as many parameters, where a unit of parameter c moves this one's c and size / 2 + c by
   * two weights. Its unit is the factor from the information on the first to that on both.
   *
   * @param least below this share of the information on the first, a parameter has none
   */
  Scores along(IntToDoubleFunction first, IntToDoubleFunction second, double least) {
    int half = size() / 2;
    double[] a = new double[half];
    double[] b = new double[half];
    for (int i = 0; i < half; i++) {
      a[i] = first.applyAsDouble(i);
      b[i] = second.applyAsDouble(i);
      double apart = a[i] * a[i] * own(i) + b[i] * b[i] * own(half + i);
      if (apart + 2 * a[i] * b[i] * information[at(half + i, i)] < least * own(i)) {
        a[i] = 0;
        b[i] = 0;
      }
    }
    Scores view = new Scores(half, passing);
    for (int i = 0, k = 0; i < half; i++) {
      view.score[i] = (float) (a[i] * score[i] + b[i] * score[half + i]);
      view.windows[i] = windows[i];
      view.units[i] = own(i) > 0 ? (float) (information[at(half + i, i)] / own(i)) : 0;
      int upper = at(i, 0);
      int lower = at(half + i, 0);
      for (int j = 0, across = at(half, i); j <= i; j++, across += half + j) {
        view.information[k++] =
            (float)
                (a[i] * (a[j] * information[upper + j] + b[j] * information[across])
                    + b[i]
                        * (a[j] * information[lower + j] + b[j] * information[lower + half + j]));
      }
    }
    return view;
  }

  /** The sums of some ascending parameters, where the rest are 0. */
  Quadratic part(int[] parameters) {
    Quadratic part = new Quadratic(parameters.length);
    for (int a = 0; a < parameters.length; a++) {
      part.score[a] = score[parameters[a]];
      for (int b = 0; b <= a; b++) {
        part.information[a][b] = information[at(parameters[a], parameters[b])];
        part.information[b][a] = part.information[a][b];
      }
    }
    return part;
  }

  double passing() {
    return passing;
  }

  double unit(int parameter) {
    return units[parameter];
  }

  /**
   * What these channels add to the evidence of the rest: the likelihood of their readings, given
   * the others'. No fault fits its pattern exactly, so the errors of a gross one grow until it lies
   * no more than so many of them out.
   */
  public Scores given(int[] members, double furthest) {
    Quadratic rest = sums();
    double misfit = 0;
    for (int i : members) {
      misfit += rest.explained(new int[] {i}) / (Math.max(1, windows[i]) + passing);
      rest.free(i);
    }
    double weight = Math.min(1, furthest * furthest / misfit);
    Quadratic part = new Quadratic(size()).add(sums(), weight).add(rest, -weight);
    return with(part);
  }

  /** The value that the members share, if there is evidence on it. */
  public Optional<SymptomEstimate> estimate(int... members) {
    double sum = 0;
    double shared = 0;
    for (int i : members) {
      sum += score[i];
      for (int j : members) {
        shared += information[at(Math.max(i, j), Math.min(i, j))];
      }
    }
    return estimate(sum, shared, members);
  }

  /** From a score and its information, with the members' windows. */
  Optional<SymptomEstimate> estimate(double sum, double shared, int[] members) {
    double count = 0;
    double unit = 0;
    for (int i : members) {
      count = Math.max(count, windows[i]);
      unit += (double) units[i] / members.length;
    }
    if (!(shared > 0 && count > 0)) {
      return Optional.empty();
    }
    double lasting = Math.sqrt(count / shared);
    return Optional.of(
        new SymptomEstimate(
            sum / shared, lasting * Math.sqrt(passing / count), lasting, unit, count));
  }

  /** The standard errors by which the clearest channel shows a symptom. */
  public double clearest(Symptom symptom) {
    double clearest = 0;
    for (int c = 0; c < score.length; c++) {
      clearest = Math.max(clearest, significance(symptom, c));
    }
    return clearest;
  }

  /** The same of one channel; 0 without evidence. */
  double significance(Symptom symptom, int channel) {
    double shown = symptom.relative() ? Math.abs(score[channel]) : score[channel];
    double variance = own(channel) * (windows[channel] + passing);
    return shown > 0 && variance > 0 ? shown / Math.sqrt(variance) : 0;
  }

  /** The likelihood with its whole errors, which average as those of the most windows do. */
  public Quadratic likelihood() {
    double count = 1;
    for (int i = 0; i < windows.length; i++) {
      count = own(i) > 0 ? Math.max(count, windows[i]) : count;
    }
    return sums(1 / (count + passing));
  }

  public int size() {
    return score.length;
  }

  /** Writes each row of the triangle from its first element that is set. */
  public void write(DataOutput out) throws IOException {
    out.writeDouble(passing);
    for (int i = 0; i < score.length; i++) {
      int first = 0;
      while (first < i && information[at(i, first)] == 0) {
        first++;
      }
      out.writeShort(first);
      for (int j = first; j <= i; j++) {
        out.writeFloat(information[at(i, j)]);
      }
      out.writeFloat(score[i]);
      out.writeFloat(windows[i]);
      out.writeFloat(units[i]);
    }
  }

  public static Scores read(DataInput in, int size) throws IOException {
    Scores scores = new Scores(size, in.readDouble());
    for (int i = 0; i < size; i++) {
      for (int j = in.readUnsignedShort(); j <= i; j++) {
        scores.information[at(i, j)] = in.readFloat();
      }
      scores.score[i] = in.readFloat();
      scores.windows[i] = in.readFloat();
      scores.units[i] = in.readFloat();
    }
    return scores;
  }

  private Quadratic sums() {
    return sums(1);
  }

  private Quadratic sums(double factor) {
    Quadratic sums = new Quadratic(size());
    for (int i = 0, k = 0; i < score.length; i++) {
      sums.score[i] = factor * score[i];
      for (int j = 0; j <= i; j++, k++) {
        sums.information[i][j] = factor * information[k];
        sums.information[j][i] = factor * information[k];
      }
    }
    return sums;
  }

  private Scores with(Quadratic sums) {
    Scores changed = new Scores(size(), passing);
    for (int i = 0, k = 0; i < score.length; i++) {
      changed.score[i] = (float) sums.score[i];
      changed.windows[i] = windows[i];
      changed.units[i] = units[i];
      for (int j = 0; j <= i; j++) {
        changed.information[k++] = (float) sums.information[i][j];
      }
    }
    return changed;
  }

  private boolean silent(int[] members) {
    for (int i : members) {
      if (own(i) > 0) {
        return false;
      }
    }
    return true;
  }

  private double own(int channel) {
    float own = information[at(channel, channel)];
    return own > 0 ? own : 0;
  }

  private static int at(int row, int column) {
    return row * (row + 1) / 2 + column;
  }
}
