package org.sensorsieve.monitor.levels;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.align.StampScreen;
import org.sensorsieve.core.data.Window;

/** How far a group's rows have been read, and which of the next are complete. For one thread. */
public final class Cursor {
  private final SlowTagLogs levels;
  private final Duration lateness;
  private long next = Series.NEVER;

  private long firstSeen = Series.NEVER;
  private long seen = Series.NEVER;

  /** The frontier as it was the lateness ago at least. */
  private long settled = Series.NEVER;

  /** The one that is settled next, and when it was seen. */
  private long pending = Series.NEVER;

  private long seenAt;

  /** What the last look found of the time that has passed since the frontier. */
  private long claimed = Series.NEVER;

  private Duration idle = Duration.ZERO;

  /** A cursor that is nowhere yet. */
  public Cursor(SlowTagLogs levels, Duration lateness) {
    this.levels = levels;
    this.lateness = lateness;
    seenAt = levels.now();
  }

  /** Goes on from a row. */
  public void moveTo(Instant row) {
    next = ChronoUnit.NANOS.between(Instant.EPOCH, row);
  }

  /**
   * The next rows, once they are complete and no past is on its way. A long outage is passed over.
   * The cursor stays at their start.
   *
   * @param back how many rows before the newest it begins, if it is nowhere yet
   */
  public Optional<Window> peek(SlowGroup group, int rows, int back) {
    synchronized (levels) {
      Sheet sheet = new Sheet(levels, group);
      long frontier = sheet.frontier();
      if (frontier == Series.NEVER || levels.awaitsPast(group.tags())) {
        return Optional.empty();
      }
      claimed = sheet.claimed();
      idle = sheet.age(levels.timeOfDay());
      settle(frontier);
      long step = sheet.step;
      // A cursor that is well ahead of the data has seen the source's clock set back.
      boolean nowhere = next == Series.NEVER || next - frontier > Sheet.WINDOW * step;
      long newest = sheet.row(frontier);
      // What lies further back than the setting has been judged.
      int behind = next == Series.NEVER ? back : Math.min(back, StampScreen.WITNESSES);
      long first =
          nowhere ? newest - (behind - (isComplete(sheet, newest) ? 1L : 0L)) * step : next;
      long value = sheet.next(first - step / 2);
      if (value == Long.MAX_VALUE) {
        return Optional.empty();
      } else if (nowhere || (value - first >= Sheet.WINDOW * step && sheet.isOut(first))) {
        first = sheet.row(value);
      }
      if (!isComplete(sheet, first + (rows - 1L) * step)) {
        return Optional.empty();
      }
      next = first;
      return Optional.of(sheet.rows(first, rows));
    }
  }

  /**
   * How far the present is past a time: the data that was there at the start or has since been
   * complete, and the time since the newest value.
   */
  public Duration age(Instant time) {
    return Collections.max(
        List.of(
            Duration.between(time, Instant.EPOCH.plusNanos(Math.max(settled, firstSeen)))
                .plus(idle),
            Duration.between(time, Instant.EPOCH.plusNanos(claimed))));
  }

  private void settle(long frontier) {
    if (levels.now() - seenAt >= lateness.toNanos() || frontier < seen) {
      settled = Math.min(frontier, pending);
      pending = frontier;
      seenAt = levels.now();
    }
    firstSeen = seen == Series.NEVER ? frontier : Math.min(firstSeen, frontier);
    seen = frontier;
  }

  /** Every sensor has reached the row, or the others passed it longer ago than the lateness. */
  private boolean isComplete(Sheet sheet, long row) {
    return settled >= row + sheet.step / 2
        || sheet
            .awaited()
            .allMatch(log -> log.series.last() >= row - (isFine(sheet, log) ? 0 : sheet.step / 2));
  }

  /** Whether a tag may yet send a value that is nearer to a row than its last. */
  private static boolean isFine(Sheet sheet, TagLog log) {
    return sheet.hold(log) == LevelGrid.FOREVER
        || log.profile().cadence().filter(own -> own.step() < sheet.step).isPresent();
  }
}
