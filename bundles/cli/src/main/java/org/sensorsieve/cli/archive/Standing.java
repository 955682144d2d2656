package org.sensorsieve.cli.archive;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The levels that stand at the end of a recording, for the next one to begin with.
 *
 * @param values of the tags that are logged on change; NaN where none stands
 * @param polled the tags whose silence is known to be a loss
 * @param end by the recording's own clock
 * @param until the latest start of a recording that still follows it
 */
public record Standing(Map<String, Double> values, Set<String> polled, Instant end, Instant until) {
  public static final Standing NONE =
      new Standing(Map.of(), Set.of(), Instant.EPOCH, Instant.EPOCH);

  public Standing {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
    polled = Collections.unmodifiableSet(new TreeSet<>(polled));
  }

  Standing without(Collection<String> tags) {
    Map<String, Double> kept = new TreeMap<>(values);
    tags.forEach(kept::remove);
    return new Standing(kept, polled, end, until);
  }
}
