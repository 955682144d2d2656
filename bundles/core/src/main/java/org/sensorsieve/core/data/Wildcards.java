package org.sensorsieve.core.data;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Patterns of tag names in which * stands for any text, however the names were typed. */
public record Wildcards(List<String> patterns) {
  public Wildcards {
    patterns = List.copyOf(patterns);
  }

  /** Of a key's value, in which commas part the patterns. */
  public static Wildcards parse(String value) {
    return new Wildcards(
        Arrays.stream(value.split(",")).map(String::strip).filter(tag -> !tag.isEmpty()).toList());
  }

  /** Tells whether a name matches any of them. */
  public Predicate<String> matcher() {
    if (patterns.isEmpty()) {
      return name -> false;
    }
    Predicate<String> matches =
        Pattern.compile(
                patterns.stream().map(Wildcards::expression).collect(Collectors.joining("|")))
            .asMatchPredicate();
    return name -> matches.test(SensorNames.key(name));
  }

  private static String expression(String pattern) {
    return Arrays.stream(SensorNames.key(pattern).split("\\*", -1))
        .map(Pattern::quote)
        .collect(Collectors.joining(".*"));
  }
}
