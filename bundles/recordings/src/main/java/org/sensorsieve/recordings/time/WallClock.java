package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.sensorsieve.recordings.input.Input;

/**
 * Turns the times on a wall into UTC. When summer time ends an hour comes twice, and only the order
 * of the rows tells which is which.
 *
 * <p>Without {@code --zone} times count as UTC, until they step back by an hour just when some
 * zone's clocks did. That zone's changes are then undone, and the times so far are left as written.
 */
public final class WallClock {
  private static final int HOUR = 3600;

  /** Seconds by which rows may be out of order, or come late, without a change of the clock. */
  private static final int DISORDER = 300;

  /** One zone for each common hour and day of change. */
  private static final List<String> USUAL_ZONES =
      List.of(
          "Europe/Berlin",
          "America/New_York",
          "Europe/London",
          "Europe/Helsinki",
          "Australia/Sydney",
          "America/Santiago",
          "Asia/Jerusalem");

  private final Input input;
  private final int direction;
  private Optional<ZoneRules> rules;
  private int offsetAsWritten;

  /** For rows that are mostly in order of time, or in the opposite order. */
  public WallClock(Input input, boolean descending) {
    this.input = input;
    direction = descending ? -1 : 1;
    rules = input.options().zone().map(ZoneId::getRules);
  }

  /** A stamp that stands alone, such as a start time, in seconds since 1970. */
  public static double utc(Input input, Stamp stamp, String dateOrder) {
    stamp.offset().ifPresent(input::stampedIn);
    double written = stamp.epoch(dateOrder);
    return stamp.zoned() || !Epochs.isDate(written) ? written : utc(input, written);
  }

  public static double utc(Input input, double local) {
    return local
        - input
            .options()
            .zone()
            .map(zone -> zone.getRules().getOffset(wall(local)).getTotalSeconds())
            .orElse(0);
  }

  /** The rows with their times in UTC. */
  static TimedRows unfolded(Input input, TimedRows rows, boolean descending) {
    return listener -> {
      WallClock clock = new WallClock(input, descending);
      Series series = clock.series();
      rows.scan(
          (line, local, values) -> {
            if (series.skipsAnHour(local)) {
              clock.lookAhead(rows, line, series.previous);
            }
            double utc = series.utc(line, local);
            if (!Double.isNaN(utc)) {
              listener.row(line, utc, values);
            }
          });
    };
  }

  /** An hour lost in spring may be an outage, unless an hour comes twice in autumn. */
  private void lookAhead(TimedRows rows, long line, double before) {
    WallClock ahead = new WallClock(input, direction < 0);
    Series series = ahead.series();
    try {
      rows.scan((at, local, values) -> series.utc(at, local));
    } catch (IOException problem) {
      throw input.unreadable(problem);
    }
    rules = ahead.rules;
    rules.ifPresentOrElse(
        zone -> offsetAsWritten = zone.getOffset(wall(before)).getTotalSeconds(),
        () ->
            input.warn(
                "spring",
                line,
                () ->
                    "An hour is missing just when summer time begins. If the clock followed it, give --zone, as in --zone Europe/Berlin."));
  }

  /** Whether a zone was found in the times. Series that were read before that are an hour off. */
  public boolean isAssumed() {
    return rules.isPresent() && input.options().zone().isEmpty();
  }

  public Series series() {
    return new Series();
  }

  private static LocalDateTime wall(double local) {
    return LocalDateTime.ofEpochSecond((long) Math.floor(local), 0, ZoneOffset.UTC);
  }

  /** The zone whose clocks changed, one way or the other, over a time on the wall. */
  private static Optional<ZoneRules> changingAt(double local, Predicate<ZoneOffsetTransition> way) {
    return USUAL_ZONES.stream()
        .map(name -> ZoneId.of(name).getRules())
        .filter(
            zone -> Optional.ofNullable(zone.getTransition(wall(local))).filter(way).isPresent())
        .findFirst();
  }

  /** The times of one sensor, or of rows that serve all, in the order of the file. */
  public final class Series {
    private double previous = Double.NaN;
    private double usualStep = Double.NaN;
    private long steps;
    private long stepsBack;
    private long lastChangePassed;

    private Series() {}

    /** NaN if the time is in the hour that comes twice and the rows are in no order. */
    public double utc(long line, double local) {
      if (!Epochs.isDate(local)) {
        return local;
      }
      double step = direction * (local - previous);
      boolean again = step < -DISORDER || (step == 0 && Math.abs(usualStep - HOUR) < DISORDER);
      if (rules.isEmpty() && again && isOrderly() && resumes(step + HOUR)) {
        assume(line, local);
      }
      double utc =
          rules.isEmpty()
              ? local
              : local - offset(rules.get(), line, local, again) + offsetAsWritten;
      steps++;
      stepsBack += step < 0 ? 1 : 0;
      usualStep = step > 0 ? step : usualStep;
      previous = local;
      return utc;
    }

    private boolean skipsAnHour(double local) {
      return rules.isEmpty()
          && Epochs.isDate(previous)
          && Epochs.isDate(local)
          && isOrderly()
          && resumes(direction * (local - previous) - HOUR)
          && changingAt((local + previous) / 2, ZoneOffsetTransition::isGap).isPresent();
    }

    /** The rounding of hourly stamps leaves a little over an hour, which is no step. */
    private boolean resumes(double step) {
      return step > usualStep / 100 && step <= usualStep + DISORDER;
    }

    private boolean isOrderly() {
      return stepsBack <= 1 + steps / 10;
    }

    private void assume(long line, double local) {
      rules = changingAt(local, ZoneOffsetTransition::isOverlap);
      rules.ifPresent(
          zone -> {
            offsetAsWritten = zone.getOffset(wall(local - direction * 2 * HOUR)).getTotalSeconds();
            input.warn(
                "autumn",
                line,
                () ->
                    "The clock goes back an hour as summer time ends, and the rows are read on in their order. For true times, give --zone, as in --zone Europe/Berlin.");
          });
    }

    private double offset(ZoneRules zone, long line, double local, boolean again) {
      LocalDateTime wall = wall(local);
      ZoneOffsetTransition change = zone.getTransition(wall);
      if (change == null) {
        return zone.getOffset(wall).getTotalSeconds();
      }
      if (change.isGap()) {
        if (!isAssumed() && wall.isAfter(change.getDateTimeBefore())) {
          throw input.error(
              line,
              "There is no "
                  + wall
                  + " in that --zone, so the clock does not follow summer time. Give its offset, as in --zone "
                  + change.getOffsetBefore()
                  + ".");
        }
        return change.getOffsetBefore().getTotalSeconds();
      }
      if (!isOrderly()) {
        input.warn(
            "twice",
            line,
            () ->
                "This hour comes twice as summer time ends, and rows in no order do not tell which is meant. It counts as missing.");
        return Double.NaN;
      }
      lastChangePassed = again ? change.toEpochSecond() : lastChangePassed;
      boolean later = (lastChangePassed == change.toEpochSecond()) == (direction > 0);
      return (later ? change.getOffsetAfter() : change.getOffsetBefore()).getTotalSeconds();
    }
  }
}
