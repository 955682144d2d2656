package org.sensorsieve.opcua.clock;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Times evenly taken samples by counting them, where a clock stamps whole groups alike.
 *
 * <p>Sample n of a run is given start + n × period. The stamps only check that: a coarse clock
 * ticks just before the first sample of a group is taken, and a message arrives some time after its
 * last one. A group that strays is held back. If a later group is on time again, they were merely
 * delayed; if not, samples were lost or the rate has changed, and a new run begins.
 */
final class Pacer {
  private static final long SECOND = 1_000_000_000L;

  /**
   * The share by which the period is stretched to follow a drift: too little to bend a spectrum.
   */
  private static final double MOST_SLEW = 0.003;

  /**
   * How late a message usually is at worst, and how late one may be before it counts as a stray.
   */
  private static final long USUAL_DELAY = SECOND / 4;

  private static final long LONGEST_DELAY = SECOND / 2;

  /** How far a server's timer may scatter the samples that it stamps. */
  private static final long TIMER_JITTER = SECOND / 100;

  /** A silence of this length ends a run. */
  private static final long PAUSE = 5 * SECOND / 2;

  /** Until the period is known, a silence may be just a long publishing interval, of up to 10 s. */
  private static final long PAUSE_BETWEEN_MESSAGES = 15 * SECOND;

  /** Single values this far apart are timed well enough by their arrival. */
  private static final long SPARSE = 7 * SECOND / 10;

  /** Groups are held this long to find a start, and longer to find a period from few samples. */
  private static final long SHORTEST_HOLD = 3 * SECOND;

  private static final long LONGEST_HOLD = 5 * SECOND;
  private static final int ENOUGH_SAMPLES = 200;
  private static final int FEWEST_GROUPS = 3;

  /** While delays make a new period less sure than this share, groups are held longer still. */
  private static final double SURE_ENOUGH = 0.03;

  private static final long HOLD_UNDER_DELAYS = 30 * SECOND;

  private record Group(long stamp, List<TagValue> values) {}

  private final boolean byArrival;
  private final Periods periods;
  private final TagClock.Output out;
  private final List<Group> held = new ArrayList<>();
  private @Nullable Group open;
  private int heldValues;
  private long lastArrival;
  private long period;
  private long start;
  private long counted;
  private long next;
  private long lastOffset;

  Pacer(boolean byArrival, Periods periods, TagClock.Output out) {
    this.byArrival = byArrival;
    this.periods = periods;
    this.out = out;
  }

  void add(long stamp, TagValue value) {
    if (open != null && (open.stamp() != stamp || open.values().size() >= TagClock.MOST_HELD)) {
      long step = Math.abs(stamp - open.stamp());
      close(open);
      open = null;
      boolean sparse = byArrival && period == 0 && heldValues == held.size() && step >= SPARSE;
      if (sparse || step >= pause()) {
        flush();
      }
    }
    if (open == null) {
      open = new Group(stamp, new ArrayList<>());
    }
    open.values().add(value);
    lastArrival = value.arrival();
  }

  /** Hands on what is held once the tag has paused. */
  void poll(long now) {
    if (now - lastArrival >= pause()) {
      flush();
    }
  }

  private long pause() {
    boolean grouped = heldValues > held.size() || (open != null && open.values().size() > 1);
    return byArrival && period == 0 && grouped ? PAUSE_BETWEEN_MESSAGES : PAUSE;
  }

  /** Hands on all that is held. */
  void flush() {
    if (open != null) {
      close(open);
      open = null;
    }
    if (held.isEmpty()) {
      return;
    }
    if (heldValues > held.size() && (period > 0 || held.size() > FEWEST_GROUPS)) {
      beginRun(true);
    } else {
      held.forEach(group -> group.values().forEach(value -> out.accept(group.stamp(), value)));
      held.clear();
      heldValues = 0;
    }
  }

  private void close(Group group) {
    long offset = group.stamp() - next - (heldValues + marked(group)) * period;
    held.add(group);
    heldValues += group.values().size();
    if (period > 0 && Math.abs(offset) <= tolerance()) {
      lastOffset = offset;
      release(slew(offset));
    } else if (held.size() > FEWEST_GROUPS && hasHeldEnough(group)) {
      beginRun(heldValues >= TagClock.MOST_HELD || span(group) >= HOLD_UNDER_DELAYS);
    }
  }

  private long span(Group newest) {
    return Math.abs(newest.stamp() - held.get(1).stamp());
  }

  private boolean hasHeldEnough(Group newest) {
    return heldValues >= TagClock.MOST_HELD
        || span(newest)
            >= (period > 0 || heldValues >= ENOUGH_SAMPLES ? SHORTEST_HOLD : LONGEST_HOLD);
  }

  /** The sample of a group that its stamp is nearest to. */
  private int marked(Group group) {
    return byArrival ? group.values().size() - 1 : 0;
  }

  private long tolerance() {
    return byArrival ? LONGEST_DELAY + period : Math.max(5 * period / 2, TIMER_JITTER);
  }

  /** What to add to the period of the held samples, to bring an offset back to the usual ones. */
  private long slew(long offset) {
    long least = byArrival ? -period : -3 * period / 2;
    long most = byArrival ? USUAL_DELAY : period / 2;
    long excess = offset - Math.max(least, Math.min(most, offset));
    long limit = (long) (MOST_SLEW * period);
    return Math.max(-limit, Math.min(limit, excess / heldValues));
  }

  /** Unless it must, this waits for more groups rather than take a period that is unsure. */
  private void beginRun(boolean must) {
    // The first group may be a part of one, or hold a value from long ago.
    int from = held.size() > 1 ? 1 : 0;
    double[] numbers = new double[held.size() - from];
    double[] times = new double[numbers.length];
    long origin = held.get(from).stamp();
    int number = from == 0 ? 0 : held.get(0).values().size();
    for (int i = 0; i < numbers.length; i++) {
      Group group = held.get(from + i);
      numbers[i] = number + marked(group);
      times[i] = (double) (group.stamp() - origin);
      number += group.values().size();
    }
    if (numbers.length >= FEWEST_GROUPS) {
      Slope estimate =
          byArrival
              ? Slope.ofPunctual(numbers, times, USUAL_DELAY / 2.0)
              : Slope.of(numbers, times);
      if (!must && !fits(estimate) && estimate.scatter() > SURE_ENOUGH * estimate.period()) {
        return;
      }
      adopt(estimate, counted + numbers[0], origin);
    }
    DoubleSummaryStatistics starts =
        IntStream.range(0, numbers.length)
            .mapToDouble(i -> times[i] - numbers[i] * period)
            .summaryStatistics();
    start = origin + Math.round(byArrival ? starts.getMin() : starts.getMax());
    next = start;
    counted = 0;
    lastOffset = 0;
    release(0);
  }

  private boolean fits(Slope estimate) {
    return period > 0 && Math.abs(period - estimate.period()) <= estimate.error();
  }

  /** Takes the estimate of the held groups, and the sample and the stamp at which they begin. */
  private void adopt(Slope estimate, double sample, long stamp) {
    double offset = stamp - next - (sample - counted) * period;
    if (!fits(estimate)) {
      period =
          estimate.period() > 0 ? periods.nearest(estimate.period(), estimate.error()) : period;
    } else if (Math.abs(lastOffset) >= tolerance() / 2
        && Math.abs(offset - lastOffset) < tolerance()) {
      // The run has crept away and not jumped, so all of it measures the period.
      double error = byArrival ? USUAL_DELAY : period;
      period = periods.nearest((stamp - start) / sample, error / sample);
    }
  }

  private void release(long stretch) {
    for (Group group : held) {
      for (TagValue value : group.values()) {
        out.accept(next, value);
        next += period + stretch;
      }
    }
    counted += heldValues;
    held.clear();
    heldValues = 0;
  }
}
