package org.sensorsieve.bgt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The posterior of up to 64 sensors, as a list of sets with exact weights. Up to {@value #COMPLETE}
 * sensors every set is listed. Beyond, the list holds every set within one sensor of a likely one,
 * and grows as outcomes make other sets likely; what it leaves out is sets of many faults, each
 * unlikely.
 */
final class ListedPosterior implements Posterior {
  static final int MOST_SENSORS = Long.SIZE;
  private static final int COMPLETE = 11;

  /** The probability from which a set's neighbours are listed. */
  private static final double LIKELY = 1e-3;

  /** Sets below this probability are kept, but left out of the choice of pools. */
  private static final double NEGLIGIBLE = 1e-6;

  private static final int MOST_SETS = 6000;

  private static final class Entry implements Hypothesis {
    final long mask;
    final int[] faulty;
    double weight;
    boolean expanded;

    Entry(long mask) {
      this.mask = mask;
      faulty = new int[Long.bitCount(mask)];
      long rest = mask;
      for (int i = 0; i < faulty.length; i++, rest &= rest - 1) {
        faulty[i] = Long.numberOfTrailingZeros(rest);
      }
    }

    @Override
    public int[] faulty() {
      return faulty;
    }

    @Override
    public double weight() {
      return weight;
    }
  }

  private record Observation(RatedPool trial, boolean positive) {
    double likelihood(int[] faulty) {
      double negative = trial.negative(faulty);
      return positive ? 1 - negative : negative;
    }
  }

  private final Prior prior;
  private final double likely;
  private final List<Observation> observations = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private final Set<Long> listed = new HashSet<>();
  private final List<Entry> weighty = new ArrayList<>();

  ListedPosterior(Prior prior) {
    this.prior = prior;
    likely = Arrays.stream(prior.odds).filter(o -> o > 0).count() <= COMPLETE ? 0 : LIKELY;
    long mode = 0;
    for (int sensor = 0; sensor < prior.odds.length; sensor++) {
      mode |= prior.odds[sensor] > 1 ? 1L << sensor : 0;
    }
    Entry first = new Entry(mode);
    first.weight = 1;
    entries.add(first);
    listed.add(mode);
    grow();
  }

  @Override
  public void observe(RatedPool trial, boolean positive) {
    Observation observation = new Observation(trial, positive);
    observations.add(observation);
    for (Entry entry : entries) {
      entry.weight *= observation.likelihood(entry.faulty);
    }
    if (entries.size() > MOST_SETS) {
      entries.sort(Comparator.comparingDouble(entry -> -entry.weight));
      entries.subList(MOST_SETS / 2, entries.size()).clear();
      listed.clear();
      for (Entry entry : entries) {
        listed.add(entry.mask);
        entry.expanded = false;
      }
    }
    grow();
  }

  @Override
  public List<? extends Hypothesis> hypotheses() {
    return weighty;
  }

  @Override
  public double grain() {
    return 0;
  }

  @Override
  public double[] marginals() {
    double[] marginals = new double[prior.odds.length];
    for (Entry entry : entries) {
      for (int sensor : entry.faulty) {
        marginals[sensor] += entry.weight;
      }
    }
    return marginals;
  }

  private void grow() {
    double total = 0;
    for (Entry entry : entries) {
      total += entry.weight;
    }
    int most = entries.size() + MOST_SETS / 2;
    for (int at = 0; at < entries.size() && entries.size() < most; at++) {
      Entry entry = entries.get(at);
      if (!entry.expanded && entry.weight >= likely * total) {
        total += expand(entry);
      }
    }
    weighty.clear();
    for (Entry entry : entries) {
      entry.weight /= total;
      if (entry.weight > NEGLIGIBLE) {
        weighty.add(entry);
      }
    }
  }

  /** Lists the sets that differ from this one in one sensor, and returns their weight. */
  private double expand(Entry entry) {
    entry.expanded = true;
    double[] own = new double[observations.size()];
    Arrays.setAll(own, t -> observations.get(t).likelihood(entry.faulty));
    double added = 0;
    int count = entry.faulty.length;
    for (int sensor = 0; sensor < prior.odds.length; sensor++) {
      long mask = entry.mask ^ (1L << sensor);
      if (prior.odds[sensor] > 0 && listed.add(mask)) {
        Entry next = new Entry(mask);
        next.weight =
            next.faulty.length > count
                ? entry.weight * prior.odds[sensor] * prior.growth(count)
                : entry.weight / (prior.odds[sensor] * prior.growth(count - 1));
        for (int t = 0; t < own.length; t++) {
          next.weight *= observations.get(t).likelihood(next.faulty) / own[t];
        }
        entries.add(next);
        added += next.weight;
      }
    }
    return added;
  }
}
