package org.sensorsieve.diagnosis.state;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;

/** The last rows of slow tags, which their lags and their runs need. */
public final class Past {
  /** After so many windows the slowest lag has forgotten all but a few per cent. */
  private static final int WINDOWS = 4;

  /** A gap of up to this share of a window is passed over. */
  private static final double LONGEST_GAP = 0.5;

  private Past() {}

  /**
   * The kept rows that lead up to a window. They may hold the window itself, if it was judged
   * already.
   */
  public static Optional<Window> before(Window window, Optional<Window> kept, Model model) {
    return kept.flatMap(
        rows -> {
          long offset = Windowing.rowsBetween(rows.start(), window);
          return offset < 1 || offset > rows.length() + LONGEST_GAP * model.window()
              ? Optional.empty()
              : Optional.of(rows.slice(0, (int) Math.min(offset, rows.length())));
        });
  }

  /** What to keep of a window with its past in front: enough for the same window once more. */
  public static Window keep(Window rows, Instant end, Model model) {
    Window kept =
        rows.slice(Math.max(0, rows.length() - (WINDOWS + 1) * model.window()), rows.length());
    return kept.startingAt(end.minus(Duration.between(kept.start(), kept.time(kept.length()))));
  }
}
