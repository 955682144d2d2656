package org.sensorsieve.model;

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

  private final List<List<Window>> parts;
  private final List<List<HeldOut>> heldOut;

  private Folds(List<List<Window>> parts, int window) {
    this.parts = parts;
    heldOut =
        parts.stream()
            .map(
                part ->
                    sample(part, window, MOST_HELD_OUT_WINDOWS / parts.size()).stream()
                        .map(HeldOut::of)
                        .toList())
            .toList();
  }

  static Folds of(TrainingData data) {
    List<List<Window>> records = data.records();
    boolean balanced =
        records.size() >= 3
            && records.stream().allMatch(record -> 2 * length(record) <= data.samples());
    if (!balanced) {
      return new Folds(
          byTime(records.stream().flatMap(List::stream).toList(), BY_TIME, data.frame()),
          4 * data.frame());
    }
    int count = Math.min(records.size(), MOST_BY_RECORD);
    List<List<Window>> parts = Stream.<List<Window>>generate(ArrayList::new).limit(count).toList();
    for (int r = 0; r < records.size(); r++) {
      parts.get(r * count / records.size()).addAll(records.get(r));
    }
    return new Folds(parts, 4 * data.frame());
  }

  /**
   * Up to so many parts of about the same length, in the order of time, with no piece below the
   * shortest.
   */
  static List<List<Window>> byTime(List<Window> stretches, int count, int shortest) {
    List<List<Window>> parts = Stream.<List<Window>>generate(ArrayList::new).limit(count).toList();
    long total = length(stretches);
    long before = 0;
    for (Window stretch : stretches) {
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

  private static long length(List<Window> stretches) {
    return stretches.stream().mapToLong(Window::length).sum();
  }

  /** At most so many window-sized pieces, evenly spread. */
  private static List<Window> sample(List<Window> part, int window, int most) {
    List<Supplier<Window>> pieces = new ArrayList<>();
    for (Window stretch : part) {
      int count = Math.max(1, Math.round((float) stretch.length() / window));
      for (int k = 0; k < count; k++) {
        int from = k * stretch.length() / count;
        int to = (k + 1) * stretch.length() / count;
        pieces.add(() -> count == 1 ? stretch : stretch.slice(from, to));
      }
    }
    int count = Math.min(most, pieces.size());
    return IntStream.range(0, count)
        .mapToObj(k -> pieces.get((2 * k + 1) * pieces.size() / (2 * count)).get())
        .toList();
  }

  int count() {
    return parts.size();
  }

  /** All data of one fold. */
  List<Window> part(int fold, int[] sensors) {
    return parts.get(fold).stream().map(w -> w.select(sensors)).toList();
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
