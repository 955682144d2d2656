package org.sensorsieve.model;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;

/** Keeps an even selection of one recording's chunks, so that its length costs no memory. */
final class Reservoir implements Consumer<Window> {
  static final int CHUNK = 4096;

  private final int capacity;
  private final TreeMap<Long, Window> kept = new TreeMap<>();
  private long seen;
  private long stride = 1;

  Reservoir(long rows, int chunk) {
    capacity = (int) Math.max(2, rows / chunk);
  }

  @Override
  public void accept(Window chunk) {
    Parallel.checkInterrupt();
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
    return stride == 1
        ? kept.values().stream().reduce(Window::append).stream().toList()
        : List.copyOf(kept.values());
  }
}
