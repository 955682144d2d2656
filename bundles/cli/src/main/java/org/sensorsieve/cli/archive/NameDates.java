package org.sensorsieve.cli.archive;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the date that a logger wrote into a file's name or its folders, year first. */
final class NameDates {
  private static final Pattern DATE =
      Pattern.compile(
          """
          (?<!\\d) (?<year>19[89]\\d|20\\d\\d) (?<mark>[-_./]?) (?<month>0[1-9]|1[0-2]) \\k<mark> (?<day>[0-3]\\d)
          (?: [-_./T\\x20]{0,2} (?!(?:19|20)\\d\\d[-_./]\\d\\d[-_./]\\d\\d)
              (?<hour>[01]\\d|2[0-3]) [-_.:h/]? (?<minute>[0-5]\\d)
              (?: [-_.:m]? (?<second>[0-5]\\d) (?:\\d{3})? )? (?!\\d|(?i:\\x20?hz)) (?<utc>Z)?
            | (?!\\d) )
          """,
          Pattern.COMMENTS);

  private NameDates() {}

  /**
   * The first date in the last name of a path that has one, with its time of day if one follows.
   *
   * @param count the file's own first time; after a bare date it counts from midnight
   */
  static Optional<Instant> of(String path, ZoneId zone, Instant count) {
    String plain = path.replace('\\', '/');
    Optional<Instant> found = Optional.empty();
    int nameOfFound = Integer.MIN_VALUE;
    for (Matcher date = DATE.matcher(plain); date.find(); ) {
      int name = plain.lastIndexOf('/', date.end() - 1);
      Optional<Instant> time = read(date, zone, count);
      if (time.isPresent() && name > nameOfFound) {
        found = time;
        nameOfFound = name;
      }
    }
    return found;
  }

  private static Optional<Instant> read(Matcher date, ZoneId zone, Instant count) {
    try {
      LocalDate day =
          LocalDate.of(
              number(date.group("year")), number(date.group("month")), number(date.group("day")));
      LocalTime time =
          LocalTime.of(
              number(date.group("hour")),
              number(date.group("minute")),
              number(date.group("second")));
      if (date.group("hour") == null
          && LocalDate.ofInstant(count, ZoneOffset.UTC).equals(LocalDate.EPOCH)) {
        time = LocalTime.ofInstant(count, ZoneOffset.UTC);
      }
      return Optional.of(
          day.atTime(time).atZone(date.group("utc") == null ? zone : ZoneOffset.UTC).toInstant());
    } catch (DateTimeException noSuchDay) {
      return Optional.empty();
    }
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
