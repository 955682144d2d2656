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
  static boolean isTime(NamedArray variable) {
    return variable.columns() == 1
        && (variable.kind() == NamedArray.Kind.TIME
            || ColumnNames.isTime(variable.name())
            || variable.key().matches("t|tt|t ?vec|axis1"));
  }

  static List<NamedArray> of(Input input, List<NamedArray> all) {
    List<NamedArray> series =
        all.stream()
            .filter(
                v ->
                    v.size() > 1
                        && !v.isAttribute()
                        && (v.isNumeric() || v.kind() == NamedArray.Kind.UNREAD))
            .toList();
    List<NamedArray> chosen =
        input.options().arrays().isEmpty() ? found(input, all, series) : named(input, series);
    for (NamedArray variable : chosen) {
      if (variable.kind() == NamedArray.Kind.UNREAD) {
        throw unread(input, variable);
      }
    }
    return chosen;
  }

  private static List<NamedArray> named(Input input, List<NamedArray> series) {
    Set<NamedArray> chosen = new LinkedHashSet<>();
    for (String wanted : input.options().arrays()) {
      String path = wanted.replaceAll("^/|/$", "");
      Pattern pattern =
          Pattern.compile(
              "(?i)(.*/)?("
                  + Selection.glob(path, ".")
                  + "|"
                  + Selection.glob(path.replace('.', '/'), ".")
                  + ")(/.*)?");
      List<NamedArray> same = series.stream().filter(v -> v.path().equals(path)).toList();
      List<NamedArray> found =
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

  private static List<NamedArray> found(
      Input input, List<NamedArray> all, List<NamedArray> series) {
    List<NamedArray> candidates = series.stream().filter(v -> !isAbout(v)).toList();
    if (candidates.stream().noneMatch(NamedArray::isNumeric)) {
      throw all.stream()
          .filter(v -> v.kind() == NamedArray.Kind.UNREAD)
          .max(Comparator.comparingLong(NamedArray::size))
          .map(v -> unread(input, v))
          .orElseGet(() -> input.error("It has no array of readings."));
    }
    long longest = candidates.stream().mapToLong(NamedArray::longest).max().orElseThrow();
    Predicate<String> asked = input.options().askedFor();
    List<NamedArray> large =
        candidates.stream()
            .filter(v -> SHORTER * v.longest() > longest || asked.test(v.name()))
            .toList();
    List<NamedArray> matrices =
        large.stream().filter(v -> v.columns() > 1 || v.kind() == NamedArray.Kind.UNREAD).toList();
    List<NamedArray> vectors = large.stream().filter(v -> !matrices.contains(v)).toList();
    List<NamedArray> chosen = vectors;
    if (!matrices.isEmpty() && vectors.stream().noneMatch(v -> asked.test(v.name()))) {
      if (matrices.size() > 1
          || vectors.stream().mapToLong(NamedArray::size).sum() >= matrices.get(0).size()) {
        throw input.error(
            "Its readings could be in " + listed(large) + ". Name one or more with --array.");
      }
      chosen = matrices;
    }
    Set<NamedArray> read = Set.copyOf(chosen);
    List<NamedArray> left =
        all.stream()
            .filter(
                v ->
                    !read.contains(v)
                        && !v.isAttribute()
                        && !isAbout(v)
                        && (v.kind() == NamedArray.Kind.UNREAD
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
  private static boolean isAbout(NamedArray variable) {
    return (variable.kind() != NamedArray.Kind.UNREAD && isTime(variable))
        || Facts.isFact(variable)
        || isDateVector(variable)
        || (Quality.isName(variable.name()) && !variable.key().equals("q"));
  }

  /** MATLAB's six columns from year to second. */
  static boolean isDateVector(NamedArray variable) {
    return variable.columns() == 6
        && variable.isNumeric()
        && (ColumnNames.isTime(variable.name()) || variable.key().matches("t|date ?vec"));
  }

  private static InputException unread(Input input, NamedArray variable) {
    return input.error(
        (variable.path().isEmpty() ? "Its array" : Input.quote(variable.path()))
            + " "
            + variable.why()
            + ".");
  }

  private static String listed(List<NamedArray> variables) {
    return SensorNames.some(variables.stream().map(NamedArray::toString).toList());
  }
}
