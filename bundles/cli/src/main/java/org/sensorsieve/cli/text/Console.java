package org.sensorsieve.cli.text;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.Progress;

/**
 * Progress and warnings on standard error. Quick work stays silent. On a terminal one line is
 * redrawn; in a log the lines come ever further apart. Thread-safe.
 */
public final class Console implements Progress {
  private static final long SILENCE = TimeUnit.SECONDS.toNanos(2);
  private static final long REDRAW = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long LONGEST_PAUSE = TimeUnit.MINUTES.toNanos(1);
  private static final int BAR = 20;

  /** A line that wraps on the narrowest usual terminal could not be redrawn. */
  private static final int WIDTH = 79;

  /** A quirk that every file of an archive has is told for so many of them. */
  private static final int REPEATS = 3;

  /** Numbers and lists of names, in which lines of one kind differ. */
  private static final Pattern VARYING = Pattern.compile("[^\\s,]++(?:, [^\\s,]++){2,}+|[\\d,.]+");

  /** Bounds the memory for telling repeats. */
  private static final int MOST_KINDS = 1000;

  private final PrintWriter err;
  private final LongSupplier nanos;
  private final boolean terminal;
  private final Map<String, Integer> kinds = new HashMap<>();
  private final Set<String> said = new HashSet<>();
  private long began;
  private long due;
  private long untold;
  private boolean drawn;

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is not in Java 17.
  public Console(PrintWriter err) {
    this(err, System::nanoTime, System.console() != null);
  }

  Console(PrintWriter err, LongSupplier nanos, boolean terminal) {
    this.err = err;
    this.nanos = nanos;
    this.terminal = terminal;
    began = nanos.getAsLong();
    due = began + SILENCE;
  }

  /** Starts another piece of work, whose share counts from 0 again. */
  public synchronized void begin() {
    began = nanos.getAsLong();
  }

  @Override
  public synchronized void report(String stage, double share) {
    show(
        () -> {
          int filled = (int) (BAR * Math.max(0, Math.min(1, share)));
          double left = (nanos.getAsLong() - began) / 1e9 * (1 - share) / share;
          return "[%s%s] %s%%%s  %s"
              .formatted(
                  "#".repeat(filled),
                  ".".repeat(BAR - filled),
                  (int) (100 * share),
                  share > 0 ? ", " + Text.roughly(left) + " left" : "",
                  stage);
        });
  }

  /** Shows how far work has come whose length is not known. */
  public synchronized void show(Supplier<String> progress) {
    long now = nanos.getAsLong();
    if (now - due < 0) {
      return;
    }
    String line = Text.printable(progress.get());
    if (terminal) {
      err.print("\r" + (line + " ".repeat(WIDTH)).substring(0, WIDTH));
      err.flush();
      drawn = true;
      due = now + REDRAW;
    } else {
      err.println(line);
      due = now + Math.max(SILENCE, Math.min(LONGEST_PAUSE, (now - began) / 4));
    }
  }

  public synchronized void say(String line) {
    wipe();
    err.println(Text.printable(line));
  }

  public void warn(String warning) {
    sayOnce("Warning: " + warning);
  }

  /** Each group of tags reads the same files, and meets the same quirks. */
  public synchronized void sayOnce(String line) {
    if (said.size() < MOST_KINDS ? said.add(line) : !said.contains(line)) {
      say(line);
    }
  }

  /** Says a line about a file, unless several like it were said of other files. */
  public synchronized void sayOf(String file, String line) {
    if (said.contains(line)) {
      return;
    }
    String shortName = file.replaceFirst(".*[/\\\\]", "");
    String kind = VARYING.matcher(line.replace(file, "").replace(shortName, "")).replaceAll("");
    boolean counted = kinds.size() < MOST_KINDS || kinds.containsKey(kind);
    if (counted && kinds.merge(kind, 1, Integer::sum) > REPEATS) {
      untold++;
    } else {
      sayOnce(line);
    }
  }

  /** Ends the work in hand, so that a result can be printed. */
  public synchronized void finish() {
    wipe();
    if (untold > 0) {
      say("Left out " + Text.count(untold, "more message") + " like those above.");
      untold = 0;
    }
  }

  private void wipe() {
    if (drawn) {
      err.print("\r" + " ".repeat(WIDTH) + "\r");
      err.flush();
      drawn = false;
    }
  }
}
