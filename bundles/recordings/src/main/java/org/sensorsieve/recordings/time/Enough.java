package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/** Ends a pass that has found what it was after. */
final class Enough extends RuntimeException {
  private static final long serialVersionUID = 1;

  Enough() {
    super(null, null, false, false);
  }

  /** Reads until the consumer throws this; returns whether it did. */
  static boolean read(Recording recording, int rows, Consumer<Window> consumer) {
    try {
      recording.read(rows, consumer);
      return false;
    } catch (Enough enough) {
      return true;
    }
  }

  /** Scans until the listener throws this; returns whether it did. */
  static boolean scan(TimedRows rows, TimedRows.Listener listener) throws IOException {
    try {
      rows.scan(listener);
      return false;
    } catch (Enough enough) {
      return true;
    }
  }
}
