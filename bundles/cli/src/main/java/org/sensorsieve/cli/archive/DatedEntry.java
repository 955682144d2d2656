package org.sensorsieve.cli.archive;

import java.time.Instant;
import java.util.List;
import org.sensorsieve.core.data.RecordingReader;

/**
 * One recording of an archive, of which no samples are held.
 *
 * @param held those of its sensors that seem to be logged on change
 * @param count the time of its first sample, as its windows have it
 * @param start the same by the archive's clock
 */
public record DatedEntry(
    RecordingReader.Entry entry,
    List<String> sensors,
    List<String> held,
    double rate,
    Instant count,
    Instant start,
    Dating dating) {
  /** Earlier times are counts from a file's own zero. */
  private static final Instant FIRST_DATE = Instant.parse("1980-01-01T00:00:00Z");

  /** What tells a recording's date. */
  public enum Dating {
    CONTENT,
    /** Its name, with the time of day. */
    NAME,
    /** Its name, without. */
    DAY,
    NONE
  }

  /** Whether a time is a date. */
  public static boolean isDate(Instant time) {
    return time.isAfter(FIRST_DATE);
  }

  public String name() {
    return entry.name();
  }

  DatedEntry namedAt(NameDates.Named date) {
    return new DatedEntry(
        entry,
        sensors,
        held,
        rate,
        count,
        date.instant(count),
        date.time().isPresent() ? Dating.NAME : Dating.DAY);
  }
}
