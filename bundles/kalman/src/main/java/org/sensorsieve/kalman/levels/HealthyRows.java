package org.sensorsieve.kalman.levels;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Parallel;

/**
 * The healthy rows that can teach how one member follows the others.
 *
 * @param folds unbroken parts, in the order of time
 * @param without for each fold, the moments of all the others
 */
record HealthyRows(List<List<Block>> folds, List<Moments> without, Moments whole) {
  static HealthyRows of(List<Block> blocks, int folds, int terms) {
    List<List<Block>> parts =
        IntStream.range(0, folds)
            .mapToObj(
                k -> blocks.subList(k * blocks.size() / folds, (k + 1) * blocks.size() / folds))
            .toList();
    List<Moments> without = Stream.generate(() -> new Moments(terms)).limit(folds).toList();
    Moments whole = new Moments(terms);
    for (int k = 0; k < folds; k++) {
      Parallel.checkInterrupt();
      Moments own = new Moments(terms);
      parts.get(k).forEach(own::add);
      whole.add(own);
      for (int other = 0; other < folds; other++) {
        if (other != k) {
          without.get(other).add(own);
        }
      }
    }
    return new HealthyRows(parts, without, whole);
  }

  int blocks() {
    return folds.stream().mapToInt(List::size).sum();
  }
}
