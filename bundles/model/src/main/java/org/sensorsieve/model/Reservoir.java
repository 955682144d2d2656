package org.sensorsieve.model;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.signal.Samples;

/** Keeps an even selection of one recording's chunks, so that its length costs no memory. */
final class Reservoir implements Consumer<Window> {
  static final int CHUNK = 4096;

  private final int capacity;
  private final int size;
  private final TreeMap<Long, StoredRows> kept = new TreeMap<>();
  private final Function<Window, StoredRows> keeper;
  private long seen;
  private long stride = 1;

  Reservoir(long rows, int chunk, Function<Window, StoredRows> keeper) {
    this.keeper = keeper;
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
      kept.put(seen, keeper.apply(chunk));
    }
    seen++;
    if (kept.size() > capacity) {
      stride *= 2;
      kept.keySet().removeIf(index -> index % stride != 0);
    }
  }

  /** The unbroken stretches that were kept. */
  List<StoredRows> stretches() {
    List<List<StoredRows>> runs = new ArrayList<>();
    for (StoredRows chunk : kept.values()) {
      if (stride > 1
          || runs.isEmpty()
          || !follows(StoredRows.joined(runs.get(runs.size() - 1)), chunk)) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(chunk);
    }
    return runs.stream().map(StoredRows::joined).toList();
  }

  private boolean follows(StoredRows last, StoredRows next) {
    Duration gap = Duration.between(last.time(last.length()), next.start()).abs();
    return 2 * (gap.toSeconds() + gap.toNanosPart() / 1e9) * next.rate() < size;
  }

  private static boolean isEmpty(Window chunk) {
    return IntStream.range(0, chunk.sensors())
        .allMatch(s -> Samples.missing(chunk.channel(s)) == chunk.length());
  }
}
