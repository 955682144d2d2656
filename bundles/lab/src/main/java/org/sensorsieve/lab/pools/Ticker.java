package org.sensorsieve.lab.pools;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.sensorsieve.core.data.Progress;

/** Prints a line of progress every few seconds, and so none for short work. */
public final class Ticker implements Progress {
  private static final long PAUSE = TimeUnit.SECONDS.toNanos(5);

  private final PrintWriter err;
  private long last = System.nanoTime();

  public Ticker(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void report(String stage, double share) {
    long now = System.nanoTime();
    if (now - last >= PAUSE) {
      last = now;
      err.printf(Locale.ROOT, "%3.0f%% %s%n", 100 * share, stage);
      err.flush();
    }
  }
}
