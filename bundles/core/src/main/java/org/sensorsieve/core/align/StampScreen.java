package org.sensorsieve.core.align;

import java.util.ArrayList;
import java.util.List;

/**
 * The rule for a timestamp that does not fit its neighbours or the clock, in files, in history and
 * in live data. It takes the items of one series in the order in which they come.
 *
 * <p>A stamp that leaps from the last waits for those after it. If they return to the old time, it
 * is a stray. If {@value #WITNESSES} in a row do not, the leap is true: a gap, or a clock that was
 * set. No leap is true that takes a steady series far away from the reader's own clock.
 *
 * <p>Times are seconds. Fewer than {@value #WITNESSES} items wait. Calls must not overlap.
 */
public final class StampScreen<T> {
  /** So many stamps make a leap true. Fewer are not even a window of slow tags. */
  public static final int WITNESSES = 12;

  private static final double DAY = 86_400;

  /** A gap of so many steps is a leap, or of a day if that is less. */
  private static final int FAR_STEPS = 1000;

  /** Zones and drift put a clock hours off. Beyond this it has lost its date. */
  private static final double LOST_DATE = 30 * DAY;

  private static final double NONE = Double.NEGATIVE_INFINITY;

  /** Hears once of each item. */
  public interface Listener<T> {
    void believed(T item);

    void stray(T item);

    /** The clock was set back to a time, which is that of the next item to be believed. */
    default void setBack(double time) {}
  }

  private record Waiting<T>(double time, T item) {}

  private final Listener<T> listener;
  private final boolean shuffled;
  private final List<Waiting<T>> waiting = new ArrayList<>();
  private double far = DAY;
  private double last = NONE;
  private double vouched = NONE;
  private double now = Double.NaN;
  private long believed;

  /** The stamps since the last leap. */
  private long steady;

  private double longestGap;

  /** The second longest: a gap of a size that keeps coming is the series' way, and no leap. */
  private double usualGap;

  /**
   * A screen for a series that has not begun.
   *
   * @param shuffled whether only a far step back is a leap, as the caller deals with near ones
   */
  public StampScreen(boolean shuffled, Listener<T> listener) {
    this.shuffled = shuffled;
    this.listener = listener;
  }

  /** Says how far apart the stamps usually are. Until then only a gap of over a day is a leap. */
  public void step(double seconds) {
    far =
        seconds > 0
            ? Math.max(LevelGrid.LONGEST_SILENCE * seconds, Math.min(FAR_STEPS * seconds, DAY))
            : DAY;
  }

  /** The longest gap that is no leap. */
  public double reach() {
    return Math.max(far, 2 * usualGap);
  }

  /** Gives the time by the reader's own clock. */
  public void clock(double time) {
    now = time;
  }

  /**
   * Says that the source has reached a time, as its other series show. No gap up to there is a
   * leap.
   */
  public void vouch(double time) {
    vouched = time;
  }

  /** Goes on from the last of so many stamps that were believed elsewhere. */
  public void resume(double time, long stamps) {
    last = time;
    steady = stamps;
    believed = stamps;
  }

  /** The stamp of the oldest item that waits, or NaN. */
  public double doubted() {
    return waiting.isEmpty() ? Double.NaN : waiting.get(0).time();
  }

  /** Whether the stamps that wait are behind the last one that was believed. */
  public boolean lags() {
    return doubted() < last;
  }

  /**
   * Believes a stamp if nothing speaks against it, without a word to the listener. This spares the
   * caller a copy of the item. If it returns false, {@link #offer} must follow.
   */
  public boolean passes(double time) {
    boolean passes = waiting.isEmpty() && fits(time);
    if (passes) {
      note(time);
    }
    return passes;
  }

  /** Takes the next item. */
  public void offer(double time, T item) {
    Waiting<T> next = new Waiting<>(time, item);
    if (fits(time)) {
      double earliest = last - reach();
      for (Waiting<T> before : drain()) {
        // It has only been overtaken, or lies between its neighbours after all.
        if (before.time() >= earliest && before.time() <= time) {
          believe(before);
        } else {
          listener.stray(before.item());
        }
      }
      believe(next);
    } else if (hasLostItsDate(time)) {
      listener.stray(item);
    } else {
      waiting.add(next);
      if (waiting.size() == WITNESSES) {
        decide();
      }
    }
  }

  /** Looks again at the items that wait, after a word from the other series. */
  public void review() {
    drain().forEach(each -> offer(each.time(), each.item()));
  }

  /** Ends the series. What still waits has no witnesses, and is stray unless it is much of all. */
  public void finish() {
    while (4L * waiting.size() > believed) {
      decide();
    }
    drain().forEach(each -> listener.stray(each.item()));
  }

  private boolean fits(double time) {
    return time >= last - slack()
        && time <= Math.max(last, vouched) + reach()
        && !hasLostItsDate(time);
  }

  private double slack() {
    return shuffled ? reach() : 0;
  }

  private boolean hasLostItsDate(double time) {
    return steady >= WITNESSES
        && Math.abs(time - last) > far
        && Math.abs(time - now) > 2 * Math.abs(last - now) + LOST_DATE;
  }

  /** The oldest item that waits is believed if most of the others go on from it. */
  private void decide() {
    Waiting<T> first = waiting.remove(0);
    boolean back = first.time() < last;
    double latest = back ? first.time() + WITNESSES * reach() : Double.POSITIVE_INFINITY;
    long following =
        waiting.stream()
            .filter(each -> each.time() > first.time() - slack() && each.time() <= latest)
            .count();
    if (2 * following < waiting.size()) {
      listener.stray(first.item());
    } else {
      if (back) {
        listener.setBack(first.time());
      } else if (last != NONE) {
        usualGap = Math.max(usualGap, Math.min(longestGap, first.time() - last));
        longestGap = Math.max(longestGap, first.time() - last);
      }
      last = first.time();
      steady = 0;
      believe(first);
    }
    review();
  }

  private void believe(Waiting<T> each) {
    note(each.time());
    listener.believed(each.item());
  }

  private void note(double time) {
    steady = time - last > reach() ? 1 : steady + 1;
    believed++;
    last = Math.max(last, time);
  }

  private List<Waiting<T>> drain() {
    List<Waiting<T>> all = List.copyOf(waiting);
    waiting.clear();
    return all;
  }
}
