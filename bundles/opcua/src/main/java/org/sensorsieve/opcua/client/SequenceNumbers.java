package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Follows the sequence numbers of a subscription's messages, which run from 1 and wrap to 1. */
final class SequenceNumbers {
  private static final long CYCLE = 0xFFFF_FFFFL;
  private static final int MOST_MISSED = 64;

  private final Set<Long> missed = new LinkedHashSet<>();
  private long expected;

  SequenceNumbers(long first) {
    expected = first;
  }

  /** The latest of the messages that should have come before this number and have not. */
  List<Long> skippedBefore(long number) {
    long ahead = Math.floorMod(number - expected, CYCLE);
    if (ahead == 0 || ahead > CYCLE / 2) {
      return List.of();
    }
    List<Long> skipped = new ArrayList<>();
    for (long back = Math.min(ahead, MOST_MISSED); back > 0; back--) {
      skipped.add(Math.floorMod(number - back - 1, CYCLE) + 1);
    }
    expected = number;
    missed.addAll(skipped);
    while (missed.size() > MOST_MISSED) {
      missed.remove(missed.iterator().next());
    }
    return skipped;
  }

  /** Notes a message with data, and says whether it is new. */
  boolean accept(long number) {
    if (number == expected) {
      expected = number % CYCLE + 1;
      return true;
    }
    return missed.remove(number);
  }
}
