package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/** Keeps an even selection of one recording's chunks, so that its length costs no memory. */
final class Reservoir implements Consumer<Window> {
  static final int CHUNK = 4096;

  private final int capacity;
  private final int size;
  private final TreeMap<Long, Window> kept = new TreeMap<>();
  private long seen;
  private long stride = 1;

  Reservoir(long rows, int chunk) {
    capacity = (int) Math.max(2, rows / chunk);
    size = chunk;
  }

  @Override
  public void accept(Window chunk) {
    Parallel.checkInterrupt();
    if (isEmpty(chunk)) {
      return;
    }
    if (seen % stride == 0) {
      kept.put(seen, chunk);
    }
    seen++;
    if (kept.size() > capacity) {
      stride *= 2;
      kept.keySet().removeIf(index -> index % stride != 0);
    }
  }

  /** The unbroken stretches that were kept. */
  List<Window> stretches() {
    List<Window> stretches = new ArrayList<>();
    for (Window chunk : kept.values()) {
      int last = stretches.size() - 1;
      if (stride == 1
          && last >= 0
          && 2
                  * Math.abs(
                      Windowing.rowsBetween(
                          stretches.get(last).time(stretches.get(last).length()), chunk))
              < size) {
        stretches.set(last, stretches.get(last).append(chunk));
      } else {
        stretches.add(chunk);
      }
    }
    return stretches;
  }

  private static boolean isEmpty(Window chunk) {
    return IntStream.range(0, chunk.sensors())
        .allMatch(s -> Samples.missing(chunk.channel(s)) == chunk.length());
  }
}
