package org.sensorsieve.recordings.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.data.SensorNames;

/**
 * Tells which codes of one column of qualities mean good. Zero does in OPC UA and not elsewhere, so
 * all codes must have been seen before one is judged.
 */
public final class Quality {
  /** A column with more values than this, in its first rows, holds readings and not codes. */
  public static final int FEW_CODES = 8;

  private static final String CODES =
      "(?:(?:opc|data) ?)?(?:quality|qual|q|qc|status|qualität|integrity) ?(?:code|flag)?";
  private static final String GOOD_IF_SET = "(?:is ?)?(?:good|valid|ok)";
  private static final String BAD_IF_SET = "(?:is ?)?(?:bad|invalid|questionable|uncertain|mask)";
  private static final String ANY = CODES + "|" + GOOD_IF_SET + "|" + BAD_IF_SET;
  private static final Pattern BARE = Pattern.compile(ANY);
  private static final Pattern AFTER =
      Pattern.compile("(.+?)[ ./:(\\[-]+(" + ANY + "|flag)[)\\]]?");
  private static final Pattern BEFORE =
      Pattern.compile("(" + ANY + "|flag)[ ./:(\\[-]+(.+?)[)\\]]?");
  private static final Set<String> SET = Set.of("true", "t", "yes", "y", "wahr");
  private static final Set<String> UNSET = Set.of("false", "f", "no", "n", "falsch");
  private static final int MOST_CODES = 1000;
  private static final double UA_UNCERTAIN = 0x40000000;

  private final Input input;
  private final String name;
  private final String word;
  private final Map<String, Long> firstLines = new LinkedHashMap<>();

  /**
   * A column that qualifies others.
   *
   * @param owner the column that it qualifies, or {@link #ALL}
   * @param word the part of its name that says so
   */
  public record Column(int index, int owner, String word) {
    public static final int ALL = -1;

    public boolean covers(int sensor) {
      return owner == ALL || owner == sensor;
    }

    /** Whether the name may as well be that of a state or a quantity, as Q is of a flow. */
    public boolean isDoubtful() {
      return owner == ALL && word.matches("q|status");
    }
  }

  public Quality(Input input, String name, String word) {
    this.input = input;
    this.name = name;
    this.word = word;
  }

  /** Whether a name says no more than that its column holds qualities. */
  public static boolean isName(String name) {
    return BARE.matcher(key(name)).matches();
  }

  /**
   * The qualities among columns of readings: "S01 quality" is of S01, and a bare "quality" of all,
   * or of the column on its left if there are several.
   */
  public static List<Column> among(List<String> names, IntPredicate holdsCodes) {
    SensorNames index = new SensorNames(names);
    List<String> keys = names.stream().map(Quality::key).toList();
    List<Column> found = new ArrayList<>();
    for (int c = 0; c < keys.size(); c++) {
      String key = keys.get(c);
      Matcher after = AFTER.matcher(key);
      Matcher before = BEFORE.matcher(key);
      if (BARE.matcher(key).matches()) {
        found.add(
            new Column(
                c,
                c > 0 && (keys.indexOf(key) < c || keys.lastIndexOf(key) > c) ? c - 1 : Column.ALL,
                key));
      } else if (after.matches() && owner(index, after.group(1)) >= 0) {
        found.add(new Column(c, owner(index, after.group(1)), after.group(2)));
      } else if (before.matches() && owner(index, before.group(2)) >= 0) {
        found.add(new Column(c, owner(index, before.group(2)), before.group(1)));
      }
    }
    found.removeIf(column -> !holdsCodes.test(column.index()));
    return found;
  }

  private static int owner(SensorNames index, String name) {
    return Stream.of("", " value", ".value", "/value")
        .mapToInt(ending -> index.indexOf(name + ending))
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** Whether numbers are few and whole, as codes are. */
  public static boolean areCodes(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value))
        && Arrays.stream(values).distinct().count() <= FEW_CODES;
  }

  private static String key(String name) {
    return SensorNames.key(Input.shorten(name));
  }

  public void see(long line, String code) {
    if (!code.isEmpty()
        && firstLines.putIfAbsent(code, line) == null
        && (firstLines.size() > MOST_CODES || code.length() > MOST_CODES)) {
      throw input.error(
          line, Input.quote(name) + " holds more than quality codes. Rename it with --names.");
    }
  }

  /** Whether the name or the codes tell which are good. */
  public boolean isClear() {
    return usual().isPresent();
  }

  /** The codes seen that are not good, as they are spelt. */
  public Set<String> bad() {
    List<String> given = input.options().goodQuality();
    if (given.contains("any")) {
      return Set.of();
    }
    Predicate<String> listed =
        code -> given.stream().anyMatch(g -> g.equalsIgnoreCase(code) || number(g) == number(code));
    Optional<Predicate<String>> usual = usual();
    // Of several columns, the user means those that have such codes, or that cannot do without.
    boolean meant =
        !given.isEmpty()
            && (usual.isEmpty()
                || (word.matches(CODES) && firstLines.keySet().stream().anyMatch(listed)));
    Predicate<String> good = meant ? listed : usual.orElseGet(this::unclear);
    return firstLines.keySet().stream().filter(good.negate()).collect(Collectors.toSet());
  }

  /** Tells the user that readings are dropped. */
  public void warn(long line, String code) {
    input.warn(
        "quality",
        line,
        () ->
            "The quality "
                + Input.quote(code)
                + (word.matches(CODES) ? "" : " in " + Input.quote(name))
                + " is not good. Such readings count as missing; --good-quality changes that.");
  }

  private Optional<Predicate<String>> usual() {
    Set<String> codes = firstLines.keySet();
    if (codes.stream().allMatch(code -> isSet(code) || isUnset(code))) {
      if (word.matches(BAD_IF_SET)) {
        return Optional.of(Quality::isUnset);
      }
      if (word.matches(GOOD_IF_SET)
          || (word.contains("qual")
              && codes.stream().allMatch(code -> Double.isNaN(number(code))))) {
        return Optional.of(Quality::isSet);
      }
    }
    double[] numbers =
        codes.stream().mapToDouble(Quality::number).filter(Double::isFinite).distinct().toArray();
    if (Arrays.stream(numbers).anyMatch(Quality::isClassicGood)) {
      return Optional.of(code -> isClassicGood(number(code)) || isGoodWord(code));
    }
    if (Arrays.stream(numbers).anyMatch(n -> n != 0)
        && Arrays.stream(numbers).allMatch(n -> n == 0 || Math.abs(n) >= UA_UNCERTAIN)) {
      return Optional.of(code -> number(code) == 0 || isGoodWord(code));
    }
    return numbers.length == 0
            && codes.stream().anyMatch(code -> isGoodWord(code) || isBadWord(code))
        ? Optional.of(Quality::isGoodWord)
        : Optional.empty();
  }

  private Predicate<String> unclear() {
    List<String> codes = List.copyOf(firstLines.keySet());
    if (codes.size() > 1) {
      throw input.error(
          firstLines.getOrDefault(codes.get(1), 0L),
          "It is not clear which of the qualities "
              + SensorNames.some(codes.stream().map(Input::quote).toList())
              + " mean good. Give them to --good-quality, or give --good-quality any.");
    }
    codes.forEach(
        code ->
            input.warn(
                "Every quality is "
                    + Input.quote(code)
                    + ", which is taken for good. If it is not, give --good-quality."));
    return code -> true;
  }

  private static boolean isSet(String code) {
    return SET.contains(key(code)) || Math.abs(number(code)) == 1;
  }

  private static boolean isUnset(String code) {
    return UNSET.contains(key(code)) || number(code) == 0;
  }

  /** 192 to 219 in OPC DA; 100 where quality is a percentage. */
  private static boolean isClassicGood(double code) {
    return code == 100 || (code >= 192 && code < 220);
  }

  private static boolean isGoodWord(String code) {
    return key(code).matches("good.*|ok|valid|gut");
  }

  private static boolean isBadWord(String code) {
    return key(code).matches("(bad|uncertain|invalid).*");
  }

  private static double number(String code) {
    return code.matches("0[xX]\\p{XDigit}{1,8}")
        ? (double) Long.decode(code)
        : Numbers.EITHER.parse(code);
  }
}
