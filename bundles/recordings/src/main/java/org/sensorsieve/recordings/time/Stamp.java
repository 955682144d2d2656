package org.sensorsieve.recordings.time;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A date, a time of day or both, as written. The three parts of the date are kept in their written
 * order, because only the whole file can tell 01/02 from 02/01.
 *
 * @param order "ymd", "dmy" or "mdy" if the spelling settles it, "?" if not, empty without a date
 * @param seconds since midnight UTC, or NaN without a time of day; with no zone it counts as UTC
 * @param offset from UTC, if it names its zone
 */
public record Stamp(
    String order, int first, int second, int third, double seconds, Optional<ZoneOffset> offset) {
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final Map<String, String> FOREIGN_MONTHS =
      Map.of("mär", "mar", "mrz", "mar", "mai", "may", "okt", "oct", "dez", "dec");
  private static final Set<String> FILLERS =
      Set.of(
          "t", "at", "st", "nd", "rd", "th", "年", "月", "日", "년", "월", "일", "mon", "tue", "wed",
          "thu", "fri", "sat", "sun");
  private static final Map<String, Integer> ZONE_HOURS = zoneHours();
  private static final int LONGEST = 64;

  private static Map<String, Integer> zoneHours() {
    Map<String, Integer> hours = new HashMap<>();
    for (String zone :
        ("z=0 utc=0 gmt=0 wet=0 west=1 bst=1 cet=1 mez=1 cest=2 mesz=2 eet=2 eest=3 jst=9 aest=10 aedt=11"
                + " nzst=12 nzdt=13 edt=-4 est=-5 cdt=-5 cst=-6 mdt=-6 mst=-7 pdt=-7 pst=-8")
            .split(" ", -1)) {
      int sign = zone.indexOf('=');
      hours.put(zone.substring(0, sign), Integer.parseInt(zone.substring(sign + 1)));
    }
    return Map.copyOf(hours);
  }

  public static Optional<Stamp> parse(String text) {
    return text.length() < 3 || text.length() > LONGEST
        ? Optional.empty()
        : new Scanner(text).scan();
  }

  public boolean zoned() {
    return offset.isPresent();
  }

  public boolean hasDate() {
    return !order.isEmpty();
  }

  /** Days since 1970, reading an unsettled date in the given order; NaN if there is no such day. */
  public double day(String assumed) {
    return switch (order.equals("?") ? assumed : order) {
      case "" -> 0;
      case "ymd" -> day(first, second, third);
      case "mdy" -> day(third, first, second);
      default -> day(third, second, first);
    };
  }

  /** Seconds since 1970, or since midnight if there is no date. */
  public double epoch(String assumed) {
    return day(assumed) * 86_400 + (Double.isNaN(seconds) ? 0 : seconds);
  }

  /** Days since 1970; NaN if there is no such day. */
  static double day(int written, int month, int day) {
    int year = written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
    return year <= 9999
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year))
        ? (double) LocalDate.of(year, month, day).toEpochDay()
        : Double.NaN;
  }

  /** One pass over the characters: a file may hold millions of stamps. */
  private static final class Scanner {
    private final String text;
    private final int[] date = new int[3];
    private int at;
    private int parts;
    private int digits;
    private int namedMonth = -1;
    private boolean yearFirst;
    private boolean dotted;
    private double seconds = Double.NaN;
    private int zone;
    private boolean zoned;

    Scanner(String text) {
      this.text = text;
    }

    Optional<Stamp> scan() {
      while (at < text.length()) {
        char c = peek(0);
        boolean understood;
        if (isDigit(c)) {
          understood = number();
        } else if (Character.isLetter(c)) {
          understood = word();
        } else if ((c == '+' || c == '-') && !Double.isNaN(seconds) && parts % 3 == 0) {
          understood = offset();
        } else {
          dotted |= c == '.' && parts == 1;
          understood = " -/.,_\u00a0\u202f".indexOf(text.charAt(at++)) >= 0;
        }
        if (!understood) {
          return Optional.empty();
        }
      }
      if (parts != 3 && (parts != 0 || Double.isNaN(seconds))) {
        return Optional.empty();
      }
      Stamp stamp =
          new Stamp(
              order(),
              date[0],
              date[1],
              date[2],
              seconds - zone,
              zoned ? Optional.of(ZoneOffset.ofTotalSeconds(zone)) : Optional.empty());
      return Double.isNaN(stamp.day("dmy")) && Double.isNaN(stamp.day("mdy"))
          ? Optional.empty()
          : Optional.of(stamp);
    }

    private String order() {
      if (parts == 0) {
        return "";
      }
      if (yearFirst) {
        return "ymd";
      }
      if (namedMonth == 0) {
        return "mdy";
      }
      return namedMonth == 1 || (dotted && date[1] <= 12) ? "dmy" : "?";
    }

    private boolean number() {
      long value = integer();
      boolean dashed =
          parts == 3 && digits == 2 && (peek(0) == '-' || peek(0) == '.') && peek(3) == peek(0);
      if (dashed || (peek(0) == ':' && digits <= 3)) {
        return clock(value);
      }
      if (parts == 0 && (digits == 8 || digits == 14) && text.length() > 8) {
        long day = digits == 8 ? value : value / 1_000_000;
        parts = 3;
        yearFirst = true;
        date[0] = (int) (day / 10_000);
        date[1] = (int) (day / 100 % 100);
        date[2] = (int) (day % 100);
        return date[0] >= 1970 && date[0] < 2200 && (digits == 8 || compact(value % 1_000_000));
      }
      if (parts == 3) {
        return digits == 6 && compact(value);
      }
      yearFirst |= parts == 0 && digits == 4;
      date[parts++] = (int) value;
      return digits <= 2 || digits == 4;
    }

    private boolean compact(long clock) {
      return set(clock / 10_000, clock / 100 % 100, clock % 100 + fraction());
    }

    private boolean clock(long hours) {
      char separator = text.charAt(at++);
      long minutes = integer();
      if (digits == 0) {
        return false;
      }
      if (peek(0) == separator && isDigit(peek(1))) {
        at++;
        return set(hours, minutes, integer() + fraction());
      }
      // A spreadsheet shows a time with fractions as minutes and seconds: 05:59.8.
      boolean fractional = (peek(0) == '.' || peek(0) == ',') && isDigit(peek(1));
      return fractional ? set(0, hours, minutes + fraction()) : set(hours, minutes, 0);
    }

    private boolean set(long hours, long minutes, double rest) {
      boolean first = Double.isNaN(seconds);
      seconds = hours * 3600.0 + minutes * 60.0 + rest;
      return first && minutes < 60 && rest < 61 && (hours <= 24 || parts == 0);
    }

    private double fraction() {
      if (".,:".indexOf(peek(0)) < 0 || !isDigit(peek(1))) {
        return 0;
      }
      at++;
      long value = integer();
      return value / Math.pow(10, Math.min(digits, 15));
    }

    private boolean offset() {
      int sign = text.charAt(at++) == '-' ? -1 : 1;
      long value = integer();
      int length = digits;
      long hours = length > 2 ? value / 100 : value;
      long minutes = length > 2 ? value % 100 : 0;
      if (peek(0) == ':') {
        at++;
        minutes = integer();
      }
      zoned = true;
      zone = (int) (sign * (hours * 3600 + minutes * 60));
      return length > 0 && hours <= 14 && minutes < 60;
    }

    private boolean word() {
      int from = at;
      while (Character.isLetter(peek(0))) {
        at++;
      }
      String word = text.substring(from, Math.min(at, from + 3)).toLowerCase(Locale.ROOT);
      if (FILLERS.contains(word)) {
        return true;
      }
      if (word.equals("am") || word.equals("pm")) {
        boolean valid = seconds < 13 * 3600;
        seconds = seconds % 43_200 + (word.equals("pm") ? 43_200 : 0);
        return valid;
      }
      Integer hours = ZONE_HOURS.get(text.substring(from, at).toLowerCase(Locale.ROOT));
      if (hours != null) {
        zone = hours * 3600;
        zoned = true;
        return hours == 0 || !Double.isNaN(seconds);
      }
      int month = MONTHS.indexOf(FOREIGN_MONTHS.getOrDefault(word, word));
      if (month < 0 || parts > 1 || namedMonth >= 0) {
        return false;
      }
      namedMonth = parts;
      date[parts++] = month + 1;
      return true;
    }

    /** Reads digits, of which the first 15 count. */
    private long integer() {
      long value = 0;
      for (digits = 0; isDigit(peek(0)); digits++, at++) {
        value = digits < 15 ? value * 10 + (peek(0) - '0') : value;
      }
      return value;
    }

    private char peek(int ahead) {
      return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
    }

    private static boolean isDigit(char c) {
      return c >= '0' && c <= '9';
    }
  }
}
