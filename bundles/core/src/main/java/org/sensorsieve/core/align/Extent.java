package org.sensorsieve.core.align;

import java.util.Arrays;

/**
 * From when to when stamps reach that come in any order, without the strays at either end: see
 * {@link StampScreen}. Times are seconds, and room is bounded.
 */
public final class Extent {
  /** The different stamps that are kept of each end. */
  private static final int KEPT = 5 * StampScreen.WITNESSES;

  private final End early = new End();
  private final End late = new End();

  /** The first and the last stamp that are believed. */
  public record Span(double first, double last) {
    public boolean has(double time) {
      return time >= first && time <= last;
    }
  }

  public void add(double time) {
    early.add(-time);
    late.add(time);
  }

  public void addAll(Extent other) {
    Arrays.stream(other.early.highest()).forEach(early::add);
    Arrays.stream(other.late.highest()).forEach(late::add);
  }

  /**
   * The span, which has no time if no stamp was added.
   *
   * @param step how far apart the stamps usually are
   * @param now the time by the reader's clock
   */
  public Span span(double step, double now) {
    double last = late.believed(step, now);
    // In a handful of stamps, each end may take the other for strays.
    return new Span(Math.min(last, -early.believed(step, -now)), last);
  }

  /** The highest of some numbers. */
  private static final class End implements StampScreen.Listener<Double> {
    private double[] kept = new double[2];
    private int count;
    private double floor = Double.NEGATIVE_INFINITY;
    private double believed;

    void add(double time) {
      if (time > floor && (count == 0 || time != kept[count - 1])) {
        if (count == kept.length) {
          double[] highest = highest();
          count = highest.length;
          floor = count == KEPT ? highest[0] : floor;
          kept = Arrays.copyOf(highest, 2 * count);
        }
        kept[count++] = time;
      }
    }

    double[] highest() {
      double[] sorted = Arrays.copyOf(kept, count);
      Arrays.sort(sorted);
      int distinct = 0;
      for (double time : sorted) {
        if (distinct == 0 || time != sorted[distinct - 1]) {
          sorted[distinct++] = time;
        }
      }
      return Arrays.copyOfRange(sorted, Math.max(0, distinct - KEPT), distinct);
    }

    double believed(double step, double now) {
      believed = Double.NaN;
      StampScreen<Double> screen = new StampScreen<>(true, this);
      screen.step(step);
      screen.clock(now);
      Arrays.stream(highest()).forEach(time -> screen.offer(time, time));
      screen.finish();
      return believed;
    }

    @Override
    public void believed(Double time) {
      believed = time;
    }

    @Override
    public void stray(Double time) {}
  }
}
