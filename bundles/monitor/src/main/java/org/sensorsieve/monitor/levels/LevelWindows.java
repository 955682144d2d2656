package org.sensorsieve.monitor.levels;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

/** The windows of a slow model's group, one after another. For one thread. */
public final class LevelWindows {
  /** A model without a memory begins so many windows back, which is enough to raise a flag. */
  static final int JUDGED_AT_ONCE = 3;

  private final SlowTagLogs levels;
  private final Cursor cursor;
  private final Windowing windowing;
  private final int length;
  private final Deque<Cut> ready = new ArrayDeque<>();
  private Instant reached = Instant.EPOCH;

  /**
   * For windows of so many rows.
   *
   * @param resume the first row, if an earlier run has left off there
   */
  public LevelWindows(
      SlowTagLogs levels, Model model, int length, Duration lateness, Optional<Instant> resume) {
    this.levels = levels;
    windowing = new Windowing(model, length);
    this.length = length;
    cursor = new Cursor(levels, lateness);
    resume.ifPresent(cursor::moveTo);
  }

  /** The next window, if it is complete. It is cut as in a file. */
  public Optional<Cut> next(SlowGroup group) {
    while (ready.isEmpty()) {
      Window rows = cursor.peek(group, windowing.lacking(), JUDGED_AT_ONCE * length).orElse(null);
      if (rows == null) {
        return Optional.empty();
      }
      ready.addAll(
          windowing.add(
              group.tags(),
              rows.without(group.tags(), levels.inOtherUnits().keySet()),
              Windowing.rowsBetween(reached, rows) != 0));
      reached = rows.time(rows.length());
      cursor.moveTo(reached);
    }
    return Optional.of(ready.remove());
  }

  /** How far the present is past the end of a window. */
  public Duration age(Window window) {
    Duration age = cursor.age(window.time(window.length()));
    return age.isNegative() ? Duration.ZERO : age;
  }
}
