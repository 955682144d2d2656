package org.sensorsieve.model;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Fold;
import org.sensorsieve.core.model.HeldOut;
import org.sensorsieve.core.model.StateSpace;

/**
 * Cuts the training data for cross-fitting. Whole recordings are held out where there are enough of
 * them, since a new day differs more than the next minute does.
 */
final class Folds {
  private static final int BY_TIME = 4;
  private static final int MOST_BY_RECORD = 5;
  static final int MOST_HELD_OUT_WINDOWS = 24;

  private final List<List<StoredRows>> parts;
  private final List<List<HeldOut>> heldOut;

  private Folds(List<List<StoredRows>> parts, int window) {
    this.parts = parts;
    List<List<StoredRows>> samples =
        parts.stream()
            .map(part -> sample(part, window, MOST_HELD_OUT_WINDOWS / parts.size()))
            .toList();
    long bytes =
        samples.stream()
            .flatMap(List::stream)
            .mapToLong(rows -> (long) Float.BYTES * rows.sensors() * rows.length())
            .sum();
    heldOut =
        samples.stream()
            .map(part -> part.stream().map(rows -> kept(rows, bytes)).toList())
            .toList();
  }

  /** One of the held-out windows, which have so many bytes together. */
  private static HeldOut kept(StoredRows rows, long bytes) {
    double[] levels = new double[rows.sensors()];
    List<Supplier<ByteBuffer>> stored = new ArrayList<>();
    try (SampleStore store = SampleStore.of(bytes)) {
      for (int s = 0; s < levels.length; s++) {
        HeldOut one = HeldOut.of(rows.select(s).window());
        levels[s] = one.level(0);
        ByteBuffer samples = ByteBuffer.allocate(rows.length() * Float.BYTES);
        samples.asFloatBuffer().put(one.aboutLevel(0));
        stored.add(store.add(samples));
      }
    }
    return HeldOut.adopt(
        rows.start(),
        rows.rate(),
        levels,
        stored.stream().map(place -> place.get().asFloatBuffer()).toArray(FloatBuffer[]::new));
  }

  static Folds of(TrainingData data) {
    List<List<StoredRows>> records = data.records();
    boolean balanced =
        records.size() >= 3
            && records.stream().allMatch(record -> 2 * length(record) <= data.samples());
    if (!balanced) {
      return new Folds(
          byTime(records.stream().flatMap(List::stream).toList(), BY_TIME, data.frame()),
          4 * data.frame());
    }
    int count = Math.min(records.size(), MOST_BY_RECORD);
    List<List<StoredRows>> parts =
        Stream.<List<StoredRows>>generate(ArrayList::new).limit(count).toList();
    for (int r = 0; r < records.size(); r++) {
      parts.get(r * count / records.size()).addAll(records.get(r));
    }
    return new Folds(parts, 4 * data.frame());
  }

  /**
   * Up to so many parts of about the same length, in the order of time, with no piece below the
   * shortest.
   */
  static List<List<StoredRows>> byTime(List<StoredRows> stretches, int count, int shortest) {
    List<List<StoredRows>> parts =
        Stream.<List<StoredRows>>generate(ArrayList::new).limit(count).toList();
    long total = length(stretches);
    long before = 0;
    for (StoredRows stretch : stretches) {
      int from = 0;
      while (from < stretch.length()) {
        int part = (int) ((before + from + shortest / 2) * count / total);
        long end = Math.max(from + shortest, (part + 1) * total / count - before);
        int to = end + shortest > stretch.length() ? stretch.length() : (int) end;
        parts.get(part).add(stretch.slice(from, to));
        from = to;
      }
      before += stretch.length();
    }
    return parts.stream().filter(part -> !part.isEmpty()).toList();
  }

  private static long length(List<StoredRows> stretches) {
    return stretches.stream().mapToLong(StoredRows::length).sum();
  }

  /** At most so many window-sized pieces, evenly spread. */
  private static List<StoredRows> sample(List<StoredRows> part, int window, int most) {
    List<StoredRows> pieces = new ArrayList<>();
    for (StoredRows stretch : part) {
      int count = Math.max(1, Math.round((float) stretch.length() / window));
      for (int k = 0; k < count; k++) {
        int from = k * stretch.length() / count;
        int to = (k + 1) * stretch.length() / count;
        pieces.add(stretch.slice(from, to));
      }
    }
    int count = Math.min(most, pieces.size());
    return IntStream.range(0, count)
        .mapToObj(k -> pieces.get((2 * k + 1) * pieces.size() / (2 * count)))
        .toList();
  }

  int count() {
    return parts.size();
  }

  /** All data of one fold. */
  List<Window> part(int fold, int[] sensors) {
    return parts.get(fold).stream().map(w -> w.select(sensors).window()).toList();
  }

  /** Pairs each fold's system with the data that the model keeps of it. */
  List<Fold> with(IntFunction<StateSpace> system, int[] sensors) {
    return IntStream.range(0, count())
        .mapToObj(
            k ->
                new Fold(
                    system.apply(k), heldOut.get(k).stream().map(w -> w.select(sensors)).toList()))
        .toList();
  }
}
