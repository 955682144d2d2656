package org.sensorsieve.recordings;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.SensorNames;

/** Tells which of a historian's quality codes mean good. Zero does in OPC UA, and not elsewhere. */
final class Quality {
  /** A column with more values than this, in its first rows, holds readings and not codes. */
  static final int FEW_CODES = 8;

  private static final int MOST_CODES = 1000;
  private static final double UA_UNCERTAIN = 0x40000000;

  private final Input input;
  private final Map<String, Long> firstLines = new LinkedHashMap<>();

  Quality(Input input) {
    this.input = input;
  }

  void see(long line, String code) {
    if (!firstLines.containsKey(code)) {
      firstLines.put(code, line);
      if (firstLines.size() > MOST_CODES || code.length() > MOST_CODES) {
        throw input.error(
            line, "The quality column holds more than codes. Rename it with --names.");
      }
    }
  }

  /** The good ones among the codes seen, as they are spelt. */
  Set<String> good() {
    List<String> given = input.options().goodQuality();
    Predicate<String> test =
        given.isEmpty()
            ? usual()
            : code ->
                given.stream().anyMatch(g -> g.equalsIgnoreCase(code) || number(g) == number(code));
    return firstLines.keySet().stream()
        .filter(code -> code.isEmpty() || test.test(code))
        .collect(Collectors.toSet());
  }

  private Predicate<String> usual() {
    List<String> codes = firstLines.keySet().stream().filter(code -> !code.isEmpty()).toList();
    double[] numbers =
        codes.stream().mapToDouble(Quality::number).filter(Double::isFinite).distinct().toArray();
    if (Arrays.stream(numbers).anyMatch(Quality::isClassicGood)) {
      return code -> isClassicGood(number(code)) || isGoodWord(code);
    }
    if (numbers.length > 1
        && Arrays.stream(numbers).allMatch(n -> n == 0 || Math.abs(n) >= UA_UNCERTAIN)) {
      return code -> number(code) == 0 || isGoodWord(code);
    }
    if (numbers.length == 0
        && codes.stream().anyMatch(code -> isGoodWord(code) || isBadWord(code))) {
      return Quality::isGoodWord;
    }
    if (codes.size() == 1) {
      input.warn(
          "Every quality is "
              + Input.quote(codes.get(0))
              + ", which is taken for good. If it is not, give --good-quality.");
    } else if (codes.size() > 1) {
      throw input.error(
          firstLines.getOrDefault(codes.get(1), 0L),
          "It is not clear which of the qualities "
              + SensorNames.some(codes.stream().map(Input::quote).toList())
              + " mean good. Give them to --good-quality.");
    }
    return code -> true;
  }

  /** 192 to 219 in OPC DA; 100 where quality is a percentage. */
  private static boolean isClassicGood(double code) {
    return code == 100 || (code >= 192 && code < 220);
  }

  private static boolean isGoodWord(String code) {
    return SensorNames.key(code).matches("good.*|ok|valid|gut");
  }

  private static boolean isBadWord(String code) {
    return SensorNames.key(code).matches("(bad|uncertain|invalid).*");
  }

  private static double number(String code) {
    return code.matches("0[xX]\\p{XDigit}{1,8}")
        ? (double) Long.decode(code)
        : Numbers.EITHER.parse(code);
  }
}
