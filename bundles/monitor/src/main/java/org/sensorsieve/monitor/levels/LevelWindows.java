package org.sensorsieve.monitor.levels;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

/** The windows of a slow model's group, one after another. For one thread. */
public final class LevelWindows {
  /** A model without a memory begins so many windows back, which is enough to raise a flag. */
  static final int JUDGED_AT_ONCE = 3;

  private final Levels levels;
  private final Cursor cursor;
  private final Model model;
  private final int length;

  /**
   * For windows of so many rows.
   *
   * @param resume the first row, if an earlier run has left off there
   */
  public LevelWindows(
      Levels levels, Model model, int length, Duration lateness, Optional<Instant> resume) {
    this.levels = levels;
    this.model = model;
    this.length = length;
    cursor = new Cursor(levels, lateness);
    resume.ifPresent(cursor::moveTo);
  }

  /** The next window, if it is complete. One that an outage cuts short is as in a file. */
  public Optional<Cut> next(Group group) {
    Optional<Window> rows = cursor.peek(group, length, JUDGED_AT_ONCE * length);
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    Windowing windowing = new Windowing(model, length);
    List<Cut> cuts =
        new ArrayList<>(
            windowing.add(
                group.tags(),
                rows.get().without(group.tags(), levels.inOtherUnits().keySet()),
                false));
    cuts.addAll(windowing.end());
    Optional<Cut> first = cuts.stream().findFirst();
    Window taken = first.map(Cut::window).orElse(rows.get());
    cursor.moveTo(taken.time(taken.length()));
    return first;
  }

  /** How far the present is past the end of a window. */
  public Duration age(Window window) {
    Duration age = cursor.age(window.time(window.length()));
    return age.isNegative() ? Duration.ZERO : age;
  }
}
