package org.sensorsieve.recordings.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.SensorNames;

/** Picks the sensors that were asked for. */
public final class Selection {
  private static final Pattern POSITIONS = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

  private Selection() {}

  /** Indexes into the names: those of --sensors, else the expected if all are there, else all. */
  public static int[] of(Input input, List<String> names) {
    int[] picked = input.options().group().narrow(chosen(input, names), names);
    for (int s : picked) {
      if (names.get(s).length() > SizeLimits.NAME) {
        throw input.error(
            "The name "
                + Input.quote(names.get(s))
                + " is over the limit of 1,000 characters. Shorten it, or give --names.");
      }
    }
    return picked;
  }

  private static int[] chosen(Input input, List<String> names) {
    SensorNames index = new SensorNames(names);
    if (input.options().sensors().isEmpty()) {
      int[] expected = input.options().expected().stream().mapToInt(index::indexOf).toArray();
      return expected.length > 0 && Arrays.stream(expected).allMatch(i -> i >= 0)
          ? Arrays.stream(expected).distinct().sorted().toArray()
          : IntStream.range(0, names.size()).toArray();
    }
    Set<Integer> picked = new LinkedHashSet<>();
    for (String wanted : input.options().sensors()) {
      int named = index.indexOf(wanted);
      int[] found = named >= 0 ? new int[] {named} : matching(wanted, names);
      if (found.length == 0) {
        throw input.error(
            "--sensors asks for "
                + Input.quote(wanted)
                + ", but its "
                + names.size()
                + " sensors are "
                + SensorNames.some(names)
                + ".");
      }
      Arrays.stream(found).forEach(picked::add);
    }
    return picked.stream().mapToInt(Integer::intValue).toArray();
  }

  private static int[] matching(String wanted, List<String> names) {
    Matcher positions = POSITIONS.matcher(wanted);
    if (positions.matches()) {
      int first = Integer.parseInt(positions.group(1));
      int last = positions.group(2) == null ? first : Integer.parseInt(positions.group(2));
      return first >= 1 && last <= names.size()
          ? IntStream.range(first - 1, last).toArray()
          : new int[0];
    }
    Pattern glob = Pattern.compile(glob(wanted.toLowerCase(Locale.ROOT), "."));
    return IntStream.range(0, names.size())
        .filter(i -> glob.matcher(names.get(i).toLowerCase(Locale.ROOT)).matches())
        .toArray();
  }

  public static List<String> names(List<String> all, int[] picked) {
    return Arrays.stream(picked).mapToObj(all::get).toList();
  }

  /** The names, with " #2" and so on after those that repeat. */
  public static List<String> numbered(List<String> names) {
    Set<String> taken = new HashSet<>();
    Map<String, Integer> repeats = new HashMap<>();
    List<String> unique = new ArrayList<>();
    for (String name : names) {
      String free = name;
      while (!taken.add(free)) {
        free = name + " #" + (repeats.merge(name, 1, Integer::sum) + 1);
      }
      unique.add(free);
    }
    return unique;
  }

  /** The regular expression of a pattern with * and ?, which stand for characters of a class. */
  public static String glob(String pattern, String any) {
    return Pattern.quote(pattern)
        .replace("*", "\\E" + any + "*\\Q")
        .replace("?", "\\E" + any + "\\Q");
  }

  /** Names for columns, of which those without one are empty: numbered, or the expected ones. */
  public static List<String> orNumbers(Input input, List<String> own) {
    List<String> expected = input.options().expected();
    List<String> names =
        IntStream.range(0, own.size())
            .mapToObj(i -> own.get(i).isEmpty() ? "column" + (i + 1) : own.get(i))
            .toList();
    if (own.stream().allMatch(String::isEmpty)
        && expected.size() == names.size()
        && !new HashSet<>(names).containsAll(expected)) {
      input.warn(
          "It has no names, so its columns are taken in the model's order. If they are not, give --names.");
      return expected;
    }
    return names;
  }

  /** The column that an option gives by name, or by a number that counts from 1. */
  public static int column(Input input, List<String> names, String option, String stated) {
    int column = new SensorNames(names).indexOf(stated);
    if (column < 0 && stated.matches("\\d{1,5}")) {
      column = Integer.parseInt(stated) - 1;
    }
    if (column < 0 || column >= names.size()) {
      throw input.error(
          option
              + " "
              + Input.quote(stated)
              + " names no column. The columns are "
              + SensorNames.some(names)
              + ".");
    }
    return column;
  }
}
