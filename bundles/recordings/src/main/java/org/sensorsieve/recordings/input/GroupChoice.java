package org.sensorsieve.recordings.input;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.SensorNames;

/**
 * Which of a file's groups of tags a caller is after. These options are the caller's, not the
 * user's.
 *
 * @param only if any of these is among the chosen sensors, the others are left out
 * @param except these are left out
 * @param levels the rate of a model of slow tags, if the sensors are for one
 * @param byRate whether to refuse tags of several rates, so that they can be read apart
 */
public record GroupChoice(
    List<String> only, List<String> except, OptionalDouble levels, boolean byRate) {
  static GroupChoice of(Map<String, String> options) {
    String levels = options.getOrDefault("levels", "");
    return new GroupChoice(
        options.getOrDefault("only", "").lines().toList(),
        options.getOrDefault("except", "").lines().toList(),
        levels.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(levels)),
        options.containsKey("by-rate"));
  }

  /** Those of the chosen indexes into the names that belong to the group, or all if none does. */
  int[] narrow(int[] chosen, List<String> names) {
    SensorNames index = new SensorNames(names);
    Set<Integer> kept = only.stream().map(index::indexOf).collect(Collectors.toSet());
    Set<Integer> dropped = except.stream().map(index::indexOf).collect(Collectors.toSet());
    int[] narrowed =
        Arrays.stream(chosen)
            .filter(i -> (only.isEmpty() || kept.contains(i)) && !dropped.contains(i))
            .toArray();
    return narrowed.length == 0 ? chosen : narrowed;
  }
}
