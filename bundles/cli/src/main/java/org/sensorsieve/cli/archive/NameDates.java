package org.sensorsieve.cli.archive;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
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

  /** A day, and the time of day if the name has one. */
  record Named(LocalDate day, Optional<LocalTime> time, ZoneId zone) {
    /** As named, or else so far into the day as a file's own first time says. */
    Instant instant(Instant count) {
      LocalDateTime own = LocalDateTime.ofInstant(count, ZoneOffset.UTC);
      LocalTime counted =
          own.toLocalDate().equals(LocalDate.EPOCH) ? own.toLocalTime() : LocalTime.MIDNIGHT;
      return day.atTime(time.orElse(counted)).atZone(zone).toInstant();
    }

    Named dayAlone() {
      return new Named(day, Optional.empty(), zone);
    }
  }

  /** The first date in the last name of a path that has one. */
  static Optional<Named> of(String path, ZoneId zone) {
    String plain = path.replace('\\', '/');
    Optional<Named> found = Optional.empty();
    int nameOfFound = Integer.MIN_VALUE;
    for (Matcher date = DATE.matcher(plain); date.find(); ) {
      int name = plain.lastIndexOf('/', date.end() - 1);
      Optional<Named> named = read(date, zone);
      if (named.isPresent() && name > nameOfFound) {
        found = named;
        nameOfFound = name;
      }
    }
    return found;
  }

  private static Optional<Named> read(Matcher date, ZoneId zone) {
    try {
      return Optional.of(
          new Named(
              LocalDate.of(
                  number(date.group("year")),
                  number(date.group("month")),
                  number(date.group("day"))),
              Optional.ofNullable(date.group("hour"))
                  .map(
                      hour ->
                          LocalTime.of(
                              number(hour),
                              number(date.group("minute")),
                              number(date.group("second")))),
              date.group("utc") == null ? zone : ZoneOffset.UTC));
    } catch (DateTimeException noSuchDay) {
      return Optional.empty();
    }
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
