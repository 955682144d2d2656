package org.sensorsieve.lab.evaluate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/** The samples of a recording from {@code from} up to, but without, {@code to}. */
record Excerpt(String name, Recording whole, long from, long to) implements Recording {
  private static final int COUNTING_ROWS = 4096;

  /** The first half and the second. */
  static List<Excerpt> halves(Recording recording) {
    long[] samples = {0};
    recording.read(COUNTING_ROWS, window -> samples[0] += window.length());
    long half = samples[0] / 2;
    return List.of(
        new Excerpt("first half of " + recording.name(), recording, 0, half),
        new Excerpt("second half of " + recording.name(), recording, half, samples[0]));
  }

  @Override
  public List<String> sensors() {
    return whole.sensors();
  }

  @Override
  public List<String> units() {
    return whole.units();
  }

  @Override
  public double rate() {
    return whole.rate();
  }

  long length() {
    return to - from;
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    long[] position = {0};
    Deque<Window> rest = new ArrayDeque<>();
    whole.read(
        rows,
        window -> {
          long first = Math.max(0, from - position[0]);
          long end = Math.min(window.length(), to - position[0]);
          position[0] += window.length();
          if (first < end) {
            Window part = window.slice((int) first, (int) end);
            Window joined = rest.isEmpty() ? part : rest.pop().append(part);
            if (joined.length() >= rows) {
              consumer.accept(joined.slice(0, rows));
              joined = joined.slice(rows, joined.length());
            }
            if (joined.length() > 0) {
              rest.push(joined);
            }
          }
        });
    rest.forEach(consumer);
  }
}
