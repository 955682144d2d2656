package org.sensorsieve.bgt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.api.strategy.PoolTester;

/** Fills pools up with sensors that seem healthy. */
final class Padding {
  private Padding() {}

  /**
   * Adds spare sensors until the pool has {@code size} members or none is left. The members take
   * turns, each calling the spare sensor that says most about it; a tie goes to the earlier one.
   */
  static List<Integer> pad(List<Integer> core, List<Integer> spare, int size, PoolTester tester) {
    if (core.size() >= size) {
      return core;
    }
    List<Integer> pool = new ArrayList<>(core);
    Set<Integer> left = new LinkedHashSet<>(spare);
    core.forEach(left::remove);
    if (core.size() + left.size() <= size) {
      pool.addAll(left);
      return pool;
    }
    for (int turn = 0; pool.size() < size; turn++) {
      int member = core.get(turn % core.size());
      Integer pick =
          Collections.max(left, Comparator.comparingDouble(s -> tester.affinity(member, s)));
      left.remove(pick);
      pool.add(pick);
    }
    return pool;
  }

  /** Deals the members to the halves in turn. */
  static Pool deal(List<Integer> members) {
    return Pool.of(members.stream().mapToInt(s -> s).toArray());
  }
}
