package org.sensorsieve.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.sensorsieve.core.data.Progress;

/** Shows progress as plain lines, a few seconds apart, so that quick work stays silent. */
final class ProgressLines implements Progress {
  private static final long PAUSE = TimeUnit.SECONDS.toNanos(2);

  private final PrintWriter err;
  private final LongSupplier nanos;
  private long shown;

  ProgressLines(PrintWriter err, LongSupplier nanos) {
    this.err = err;
    this.nanos = nanos;
    shown = nanos.getAsLong();
  }

  @Override
  public void report(String stage, double share) {
    show(() -> Math.round(100 * share) + "%  " + stage);
  }

  synchronized void show(Supplier<String> line) {
    long now = nanos.getAsLong();
    if (now - shown >= PAUSE) {
      shown = now;
      err.println(Text.printable(line.get()));
    }
  }
}
