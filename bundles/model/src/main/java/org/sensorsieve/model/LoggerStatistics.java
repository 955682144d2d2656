package org.sensorsieve.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.signal.Samples;

/**
 * Finds the tags that are a logger's minimum, maximum or deviation of another tag. They fail with
 * it, so they must not witness it. Their names propose them, as loggers build those, and their
 * values must agree.
 */
final class LoggerStatistics {
  private static final Pattern WORD =
      Pattern.compile(
          "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})|[^\\p{L}\\d]+");

  /** Rounding and lost rows break the order of a minimum and a mean in fewer rows than this. */
  private static final double EXCEPTIONS = 0.02;

  private enum Role {
    MEAN("avg", "ave", "average", "mean", "smp", "sample"),
    MINIMUM("min", "minimum"),
    MAXIMUM("max", "maximum"),
    DEVIATION("std", "sd", "stdev", "stddev", "dev", "deviation", "sigma");

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<String> words;

    Role(String... words) {
      this.words = Set.of(words);
    }
  }

  private LoggerStatistics() {}

  /** For each such tag among the given ones, the tag of its sensor. */
  static Map<Integer, Integer> of(
      List<Integer> tags, List<String> names, IntFunction<double[]> values) {
    Map<List<String>, Integer> means = new HashMap<>();
    tags.stream()
        .filter(tag -> role(names.get(tag)) == Role.MEAN)
        .forEach(tag -> means.putIfAbsent(stem(names.get(tag)), tag));
    Map<Integer, Integer> found = new TreeMap<>();
    for (int tag : tags) {
      Role role = role(names.get(tag));
      Integer sensor = means.get(stem(names.get(tag)));
      if (role != Role.MEAN
          && sensor != null
          && agrees(role, values.apply(tag), values.apply(sensor))) {
        found.put(tag, sensor);
      }
    }
    return found;
  }

  private static boolean agrees(Role role, double[] own, double[] mean) {
    long broken =
        IntStream.range(0, own.length)
            .filter(
                t ->
                    role == Role.MINIMUM
                        ? own[t] > mean[t]
                        : own[t] < (role == Role.MAXIMUM ? mean[t] : 0))
            .count();
    return broken <= EXCEPTIONS * (own.length - Samples.missing(own));
  }

  /** That of its last word which has one, since "10 min" may come before. */
  private static Role role(String name) {
    return words(name)
        .flatMap(word -> Arrays.stream(Role.values()).filter(role -> role.words.contains(word)))
        .reduce(Role.MEAN, (earlier, later) -> later);
  }

  private static List<String> stem(String name) {
    return words(name)
        .filter(word -> Arrays.stream(Role.values()).noneMatch(role -> role.words.contains(word)))
        .toList();
  }

  private static Stream<String> words(String name) {
    return WORD.splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT));
  }
}
