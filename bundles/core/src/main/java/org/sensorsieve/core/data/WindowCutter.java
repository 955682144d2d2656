package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;

/** Gathers consecutive samples, and hands them on in windows of one length. */
public final class WindowCutter {
  private static final int FIRST_CAPACITY = 4096;

  private final double rate;
  private final int rows;
  private final Consumer<Window> consumer;
  private double[][] channels;
  private int capacity;
  private int filled;
  private long handedOn;
  private Instant start = Instant.EPOCH;

  /** A cutter that makes windows of {@code rows} samples. */
  public WindowCutter(int sensors, double rate, int rows, Consumer<Window> consumer) {
    if (rows < 1) {
      throw new IllegalArgumentException("A window needs at least one row, not " + rows);
    }
    this.rate = rate;
    this.rows = rows;
    this.consumer = consumer;
    channels = new double[sensors][0];
  }

  /** Sets the time of the first sample. */
  public void startAt(Instant time) {
    start = time;
  }

  /** Adds one sample of each sensor. */
  public void add(double[] row) {
    makeRoom();
    for (int s = 0; s < channels.length; s++) {
      channels[s][filled] = row[s];
    }
    if (++filled == rows) {
      finish();
    }
  }

  /** Adds a window of any length. The first sets the time. */
  public void add(Window window) {
    if (handedOn + filled == 0) {
      start = window.start();
    }
    for (int done = 0; done < window.length(); ) {
      makeRoom();
      int count = Math.min(window.length() - done, capacity - filled);
      for (int s = 0; s < channels.length; s++) {
        window.copy(s, done, done + count, channels[s], filled);
      }
      done += count;
      filled += count;
      if (filled == rows) {
        finish();
      }
    }
  }

  /** Hands on what is gathered, if anything. */
  public void finish() {
    if (filled == 0) {
      return;
    }
    resize(filled);
    double seconds = handedOn / rate;
    Instant time = start.plusSeconds((long) seconds).plusNanos(Math.round(seconds % 1 * 1e9));
    Window window = Window.adopt(time, rate, channels);
    channels = new double[channels.length][0];
    handedOn += filled;
    filled = 0;
    capacity = 0;
    consumer.accept(window);
  }

  private void makeRoom() {
    if (filled == capacity) {
      resize((int) Math.min(rows, Math.max(FIRST_CAPACITY, 2L * capacity)));
    }
  }

  private void resize(int length) {
    if (length != capacity) {
      Arrays.setAll(channels, s -> Arrays.copyOf(channels[s], length));
      capacity = length;
    }
  }
}
