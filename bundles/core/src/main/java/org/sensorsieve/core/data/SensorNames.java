package org.sensorsieve.core.data;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds sensors by name, however the name was typed. */
public final class SensorNames {
  private static final Pattern SPACES = Pattern.compile("[\\s_]+");
  private static final Pattern TEXT_MARK = Pattern.compile("^'(?=[-=+@])");
  private static final Pattern UNIT = Pattern.compile(" ?[\\[(][^\\d\\[(][^\\[(]{0,15}[\\])]$");
  private static final int SHOWN = 8;

  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> loose = new HashMap<>();
  private final Map<String, Integer> withoutUnit = new HashMap<>();

  /** Indexes the names that are to be searched. */
  public SensorNames(List<String> names) {
    for (int i = 0; i < names.size(); i++) {
      exact.putIfAbsent(names.get(i), i);
      String key = key(names.get(i));
      loose.merge(key, i, (first, second) -> -1);
      withoutUnit.merge(UNIT.matcher(key).replaceFirst(""), i, (first, second) -> -1);
    }
  }

  /**
   * The index of the same spelling, else of the only name with the same key, else of the only one
   * that adds a unit in brackets to it, else -1.
   */
  public int indexOf(String name) {
    Integer same = exact.get(name);
    if (same != null) {
      return same;
    }
    String key = key(name);
    return loose.getOrDefault(key, withoutUnit.getOrDefault(key, -1));
  }

  /**
   * A name without what typing and spreadsheets change: letter case, the form of accents, spaces
   * for underscores, and the apostrophe that keeps a formula text.
   */
  public static String key(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return SPACES.matcher(TEXT_MARK.matcher(plain).replaceFirst("")).replaceAll(" ").strip();
  }

  /** The first few names, for a message. */
  public static String some(List<String> names) {
    return names.size() <= SHOWN
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, SHOWN)) + " and " + (names.size() - SHOWN) + " more";
  }
}
