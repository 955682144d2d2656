package org.sensorsieve.recordings.arrays;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.input.Selection;

/**
 * Finds the arrays that hold the readings: one matrix, or the long vectors, or those that the user
 * names.
 */
final class Choice {
  /** An array so many times shorter than the longest is a setting or a slower record. */
  private static final int SHORTER = 4;

  private Choice() {}

  /** Whether a vector is named or typed so that it can only hold times. */
  static boolean isTime(Variable variable) {
    return variable.columns() == 1
        && (variable.kind() == Variable.Kind.TIME
            || ColumnNames.isTime(variable.name())
            || variable.key().matches("t|tt|t ?vec|axis1"));
  }

  static List<Variable> of(Input input, List<Variable> all) {
    List<Variable> series =
        all.stream()
            .filter(
                v ->
                    v.size() > 1
                        && !v.isAttribute()
                        && (v.isNumeric() || v.kind() == Variable.Kind.UNREAD))
            .toList();
    List<Variable> chosen =
        input.options().arrays().isEmpty() ? found(input, all, series) : named(input, series);
    for (Variable variable : chosen) {
      if (variable.kind() == Variable.Kind.UNREAD) {
        throw unread(input, variable);
      }
    }
    return chosen;
  }

  private static List<Variable> named(Input input, List<Variable> series) {
    Set<Variable> chosen = new LinkedHashSet<>();
    for (String wanted : input.options().arrays()) {
      String path = wanted.replaceAll("^/|/$", "");
      Pattern pattern =
          Pattern.compile(
              "(?i)(.*/)?("
                  + Selection.glob(path, ".")
                  + "|"
                  + Selection.glob(path.replace('.', '/'), ".")
                  + ")(/.*)?");
      List<Variable> same = series.stream().filter(v -> v.path().equals(path)).toList();
      List<Variable> found =
          same.isEmpty()
              ? series.stream()
                  .filter(v -> pattern.matcher(v.path()).matches() && !isAbout(v))
                  .toList()
              : same;
      if (found.isEmpty()) {
        throw input.error(
            "--array asks for "
                + Input.quote(wanted)
                + ", but its arrays of numbers are "
                + listed(series)
                + ".");
      }
      chosen.addAll(found);
    }
    return List.copyOf(chosen);
  }

  private static List<Variable> found(Input input, List<Variable> all, List<Variable> series) {
    List<Variable> candidates = series.stream().filter(v -> !isAbout(v)).toList();
    if (candidates.stream().noneMatch(Variable::isNumeric)) {
      throw all.stream()
          .filter(v -> v.kind() == Variable.Kind.UNREAD)
          .max(Comparator.comparingLong(Variable::size))
          .map(v -> unread(input, v))
          .orElseGet(() -> input.error("It has no array of readings."));
    }
    long longest = candidates.stream().mapToLong(Variable::longest).max().orElseThrow();
    Predicate<String> asked = input.options().askedFor();
    List<Variable> large =
        candidates.stream()
            .filter(v -> SHORTER * v.longest() > longest || asked.test(v.name()))
            .toList();
    List<Variable> matrices =
        large.stream().filter(v -> v.columns() > 1 || v.kind() == Variable.Kind.UNREAD).toList();
    List<Variable> vectors = large.stream().filter(v -> !matrices.contains(v)).toList();
    List<Variable> chosen = vectors;
    if (!matrices.isEmpty() && vectors.stream().noneMatch(v -> asked.test(v.name()))) {
      if (matrices.size() > 1
          || vectors.stream().mapToLong(Variable::size).sum() >= matrices.get(0).size()) {
        throw input.error(
            "Its readings could be in " + listed(large) + ". Name one or more with --array.");
      }
      chosen = matrices;
    }
    Set<Variable> read = Set.copyOf(chosen);
    List<Variable> left =
        all.stream()
            .filter(
                v ->
                    !read.contains(v)
                        && !v.isAttribute()
                        && !isAbout(v)
                        && (v.kind() == Variable.Kind.UNREAD
                            || (v.isNumeric()
                                && v.longest() > Math.min(100, longest / SHORTER)
                                && !v.key().equals("index"))))
            .toList();
    if (!left.isEmpty() && input.options().expected().isEmpty()) {
      input.warn(
          "These arrays are not read: "
              + SensorNames.some(left.stream().map(v -> Input.quote(v.path())).toList())
              + ". --array chooses others.");
    }
    return chosen;
  }

  /** Whether an array is about the readings. */
  private static boolean isAbout(Variable variable) {
    return (variable.kind() != Variable.Kind.UNREAD && isTime(variable))
        || Facts.isFact(variable)
        || isDateVector(variable)
        || (Quality.isName(variable.name()) && !variable.key().equals("q"));
  }

  /** MATLAB's six columns from year to second. */
  static boolean isDateVector(Variable variable) {
    return variable.columns() == 6
        && variable.isNumeric()
        && (ColumnNames.isTime(variable.name()) || variable.key().matches("t|date ?vec"));
  }

  private static InputException unread(Input input, Variable variable) {
    return input.error(
        (variable.path().isEmpty() ? "Its array" : Input.quote(variable.path()))
            + " "
            + variable.why()
            + ".");
  }

  private static String listed(List<Variable> variables) {
    return SensorNames.some(variables.stream().map(Variable::toString).toList());
  }
}
