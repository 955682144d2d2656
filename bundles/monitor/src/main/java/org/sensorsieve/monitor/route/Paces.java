package org.sensorsieve.monitor.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.sort.RateGroups;
import org.sensorsieve.monitor.align.GridFinder;

/**
 * Finds out which tags are fast, and sets those of one rate together. Not safe for several threads.
 */
final class Paces {
  /** More rates than a plant's loggers have; each costs a grid and a thread. */
  private static final int MOST_STREAMS = 8;

  /** The samples, or the blocks, that tell a rate so well. */
  private static final int SAMPLES = 32;

  private static final int BLOCKS = 3;

  /** Tags that share a grid, with the place of their group in the model or -1. */
  record Party(int group, List<Integer> tags, double rate) {}

  private final GridFinder early;
  private final boolean[] fast;

  /** NaN where it is not known. */
  private final double[] rates;

  Paces(int tags) {
    early = new GridFinder(tags);
    fast = new boolean[tags];
    rates = new double[tags];
    Arrays.fill(rates, Double.NaN);
  }

  /** The deliveries of tags that have no stream, until they have told their rate. */
  GridFinder early() {
    return early;
  }

  boolean fast(int tag) {
    return fast[tag];
  }

  double rate(int tag) {
    return rates[tag];
  }

  /** Takes a tag for a fast one, and tells whether that is news. */
  boolean setFast(int tag, double rate) {
    boolean news = !fast[tag] || (!Double.isNaN(rate) && !Windowing.sameRate(rate, rates[tag]));
    fast[tag] = true;
    rates[tag] = Double.isNaN(rate) ? rates[tag] : rate;
    return news;
  }

  void setSlow(int tag) {
    fast[tag] = false;
    rates[tag] = Double.NaN;
  }

  /** Whether enough of a tag has come to tell its rate. */
  boolean told(int tag) {
    int count = early.count(tag);
    return count > 0 && (early.full() || count >= (early.samples(tag) > count ? BLOCKS : SAMPLES));
  }

  /**
   * Forgets what a tag has told. A fast one keeps it a little longer: its stream may wait for the
   * next tags' turn.
   */
  void release(int tag) {
    if (!fast[tag] || early.full() || early.count(tag) > 2 * SAMPLES) {
      early.forget(tag);
    }
  }

  /**
   * The streams: one for each of the given groups, and more for the fast tags that fit none.
   *
   * @param free whether a tag is in no group of the model
   */
  List<Party> parties(List<Party> modelled, IntPredicate free) {
    List<Party> parties = new ArrayList<>();
    for (Party party : modelled) {
      double rate =
          party.tags().stream()
              .mapToDouble(tag -> rates[tag])
              .filter(Double::isFinite)
              .findFirst()
              .orElse(party.rate());
      parties.add(new Party(party.group(), new ArrayList<>(party.tags()), rate));
    }
    for (int tag = 0; tag < fast.length; tag++) {
      if (fast[tag] && free.test(tag)) {
        double rate = rates[tag];
        // A rate that is not known fits any.
        Party party =
            parties.stream()
                .filter(other -> !(Math.abs(rate / other.rate() - 1) > RateGroups.SAME_RATE))
                .findFirst()
                .orElse(null);
        if (party == null) {
          party = new Party(-1, new ArrayList<>(), rate);
          parties.add(party);
        }
        party.tags().add(tag);
      }
    }
    parties.forEach(party -> Collections.sort(party.tags()));
    return parties.stream()
        .filter(party -> party.group() >= 0 || party.tags().size() >= ZoneTests.SMALLEST_POOL)
        .limit(Math.max(MOST_STREAMS, modelled.size()))
        .toList();
  }
}
