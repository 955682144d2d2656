package org.sensorsieve.cli.check;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;

/**
 * The user's word that a sensor was replaced or recalibrated.
 *
 * @param time empty for before all the data of this run
 */
record Replacement(int sensor, Optional<Instant> time) {
  /** Reads {@code SENSOR} or {@code SENSOR@TIME}. A name may hold an @ itself. */
  static Replacement parse(String text, List<String> sensors, ZoneId zone) {
    SensorNames names = new SensorNames(sensors);
    int at = names.indexOf(text) >= 0 ? -1 : text.lastIndexOf('@');
    String name = at < 0 ? text : text.substring(0, at);
    if (names.indexOf(name) < 0) {
      throw new InputException(
          "--replaced names \"%s\", but the model's sensors are %s."
              .formatted(name, SensorNames.some(sensors)));
    }
    return new Replacement(
        names.indexOf(name),
        at < 0 ? Optional.empty() : Optional.of(time(text.substring(at + 1).strip(), zone)));
  }

  /** The same in the numbering of one group, if the sensor is among its own. */
  Optional<Replacement> within(List<String> all, List<String> group) {
    int own = group.indexOf(all.get(sensor));
    return own < 0 ? Optional.empty() : Optional.of(new Replacement(own, time));
  }

  /** Whether a window that starts at a time has only the new sensor's data. */
  boolean isDue(Instant start) {
    if (time.filter(given -> DatedEntry.isDate(given) != DatedEntry.isDate(start)).isPresent()) {
      throw new InputException(
          DatedEntry.isDate(start)
              ? "The data has dates, so --replaced needs one, as in S11@2024-03-14T10:00."
              : "The data has no dates, so --replaced needs seconds, as in S11@3600.");
    }
    return time.filter(start::isBefore).isEmpty();
  }

  private static Instant time(String text, ZoneId zone) {
    if (text.matches("\\d{1,10}(\\.\\d+)?")) {
      return Times.after(Instant.EPOCH, Double.parseDouble(text));
    }
    try {
      if (!text.contains(":")) {
        return LocalDate.parse(text).atStartOfDay(zone).toInstant();
      }
      TemporalAccessor read =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.replace(' ', 'T'), ZonedDateTime::from, LocalDateTime::from);
      return (read instanceof LocalDateTime local ? local.atZone(zone) : ZonedDateTime.from(read))
          .toInstant();
    } catch (DateTimeException problem) {
      throw new InputException(
          "--replaced cannot read the time \"%s\". Write it as 2024-03-14T10:00, or in seconds if the data has no dates."
              .formatted(text),
          problem);
    }
  }
}
