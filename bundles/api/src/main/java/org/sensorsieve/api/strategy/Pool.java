package org.sensorsieve.api.strategy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The sensors of one group test, by index, in two halves. The halves matter only to a test that
 * compares two state estimates.
 */
public record Pool(List<Integer> left, List<Integer> right) {
  /** Sorts each half, and refuses an empty pool or a sensor named twice. */
  public Pool {
    left = left.stream().sorted().toList();
    right = right.stream().sorted().toList();
    Set<Integer> all = new HashSet<>(left);
    all.addAll(right);
    if (all.isEmpty() || all.size() != left.size() + right.size()) {
      throw new IllegalArgumentException(
          "A pool needs distinct sensors: " + left + " and " + right);
    }
  }

  /** A pool whose members are dealt to the halves in turn. */
  public static Pool of(int... sensors) {
    List<Integer> left = new ArrayList<>();
    List<Integer> right = new ArrayList<>();
    for (int i = 0; i < sensors.length; i++) {
      (i % 2 == 0 ? left : right).add(sensors[i]);
    }
    return new Pool(left, right);
  }

  /** A new array of all members, ascending. */
  public int[] members() {
    return Stream.concat(left.stream(), right.stream()).mapToInt(i -> i).sorted().toArray();
  }

  /** The number of members. */
  public int size() {
    return left.size() + right.size();
  }
}
