package org.sensorsieve.monitor.levels;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The tags whose unit the source has changed. A model knows nothing of the new unit, and would take
 * it for a fault. Only changes count, since a file and a server may spell one unit differently. Not
 * safe for several threads.
 */
final class UnitChanges {
  private static final Pattern DEGREES = Pattern.compile("(?i)deg(rees?)?|[°º\\s]");
  private static final int MOST_UNITS = 8;

  /** The first unit, any others, and last the present one. */
  private final Map<String, List<String>> named = new TreeMap<>();

  private final Map<String, String> modelled = new HashMap<>();

  /**
   * Takes a tag's unit and the one before, which may be empty text. Tells whether that is a change.
   */
  boolean name(String tag, String before, String unit) {
    List<String> units = new ArrayList<>(named.getOrDefault(tag, List.of(before)));
    String last = units.get(units.size() - 1);
    if (last.isEmpty() || same(last, unit)) {
      return false;
    }
    if (units.size() == MOST_UNITS) {
      units.remove(1);
    }
    units.add(unit);
    named.put(tag, List.copyOf(units));
    return true;
  }

  /**
   * Says in which unit the model has a tag: empty text if it does not know, and null if it lacks
   * the tag.
   */
  void modelled(String tag, @Nullable String unit) {
    modelled.compute(tag, (same, old) -> unit);
  }

  /** By tag, why the model cannot judge it. */
  Map<String, String> misfits() {
    Map<String, String> misfits = new HashMap<>();
    named.forEach(
        (tag, units) -> {
          String own = modelled.get(tag);
          if (own != null) {
            String learnt =
                units.stream().filter(unit -> same(unit, own)).findFirst().orElse(units.get(0));
            String present = units.get(units.size() - 1);
            if (!same(learnt, present)) {
              misfits.put(
                  tag,
                  "Its unit has changed from %s to %s. Change it back, or retrain."
                      .formatted(learnt, present));
            }
          }
        });
    return misfits;
  }

  /** By tag; a view. */
  Map<String, List<String>> named() {
    return named;
  }

  void forget(String tag) {
    named.remove(tag);
    modelled.remove(tag);
  }

  private static boolean same(String unit, String other) {
    return DEGREES.matcher(unit).replaceAll("").equals(DEGREES.matcher(other).replaceAll(""));
  }
}
