package org.sensorsieve.recordings.input;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Recording;

/** Finds a sensor's unit in the text of a header. */
public final class UnitNames {
  /** The units of instruments, as a regular expression. */
  public static final String USUAL =
      "(?:[pnµμumcdhkMG]?(?:m|g|s|V|A|N|W|K|Pa|Hz|Ω|ε|bar|rad|strain|Nm|l|L)|[kM]?t|[pnµμum]?T|[°º] ?[CF]?|℃|%|‰|deg[CF]?|rpm|psi|ppm|dB|in|ft|lbf?|[gG]al|Mil|Bil)"
          + "[²³23]?(?:[/·]\\p{L}{1,3}\\^?[²³23]?|H|RH)?";

  private static final Pattern KNOWN =
      Pattern.compile(USUAL + "|(?i:deg ?[cf]|volts?|[µμu]S/cm|\\[.*\\])");

  /**
   * Round brackets may hold a place or a number as well, so they count only around a known unit.
   */
  private static final Pattern IN_NAME =
      Pattern.compile("(?:\\[([^\\d\\[][^\\[]{0,15})\\]|\\((" + USUAL + ")\\))$");

  /** Longer text is a remark. */
  private static final int LONGEST = 24;

  private UnitNames() {}

  /** Whether a cell is plainly a unit. */
  public static boolean isUnit(String cell) {
    return !of(cell).isEmpty()
        && (KNOWN.matcher(cell.strip()).matches() || KNOWN.matcher(of(cell)).matches());
  }

  /** The unit in a cell that is known to hold one, or empty text. */
  public static String of(String cell) {
    String unit =
        cell.length() > LONGEST
            ? ""
            : ColumnNames.tidy(cell).replaceFirst("^[\\[(](.*)[\\])]$", "$1");
    return unit.equals("-") || unit.equalsIgnoreCase("none") ? "" : unit;
  }

  /**
   * The recording with the units in its sensors' names, as in "T1 [°C]", where it tells no others.
   */
  public static Recording completed(Recording recording) {
    List<String> stated = recording.units();
    List<String> units =
        IntStream.range(0, recording.sensors().size())
            .mapToObj(
                s ->
                    stated.isEmpty() || of(stated.get(s)).isEmpty()
                        ? inName(recording.sensors().get(s))
                        : of(stated.get(s)))
            .toList();
    return recording.described(units, recording.counters());
  }

  private static String inName(String name) {
    Matcher unit = IN_NAME.matcher(name.substring(Math.max(0, name.length() - LONGEST)));
    return unit.find() ? Objects.requireNonNullElse(unit.group(1), unit.group(2)).strip() : "";
  }
}
