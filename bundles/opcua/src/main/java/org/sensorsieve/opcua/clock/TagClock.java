package org.sensorsieve.opcua.clock;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives the values of one tag their times, all from one clock. It believes the preferred clock
 * until that fails, and goes back to it once it works again. While a timestamp that repeats leaves
 * that in doubt, values are held back. For one thread.
 */
public final class TagClock {
  /** Bounds the values that are held back. */
  static final int MOST_HELD = 50_000;

  private static final long SECOND = 1_000_000_000L;

  /** A timestamp that stays this long while the value changes is frozen, and not just coarse. */
  private static final long LONGEST_TICK = 5 * SECOND / 2;

  /** A wait for a value counts no more than this towards that: the network may have stalled. */
  private static final long LONGEST_WAIT = SECOND / 2;

  /**
   * So many values without a timestamp in a row, or timestamps that are shared, are no accident.
   */
  private static final int PATTERN = 3;

  /** Values with a timestamp of their own that end a doubt, and that redeem a clock. */
  private static final int REASSURING = 16;

  private static final int REDEEMING = 64;

  /** Takes a value with its time. */
  public interface Output {
    void accept(long time, TagValue value);
  }

  /** What is wrong with the preferred clock. */
  public enum Flaw {
    NONE,
    ABSENT,
    FROZEN
  }

  /**
   * How the tag is timed.
   *
   * @param coarse whether the clock in use stamps several samples alike
   */
  public record Finding(Timestamps clock, Flaw flaw, boolean coarse) {}

  private final Timestamps preferred;
  private final boolean mayFallBack;
  private final Periods periods;
  private final Output out;
  private final List<TagValue> doubted = new ArrayList<>();
  private Timestamps clock;
  private Flaw flaw = Flaw.NONE;
  private @Nullable Pacer pacer;
  private @Nullable TagValue last;
  private @Nullable TagValue firstToShare;
  private int sharing;
  private long sharedFor;
  private int sharedStamps;
  private int unshared;
  private long lastShared;
  private int absent;
  private long lastPreferred;
  private int advances;
  private int advancesNeeded;

  public TagClock(Timestamps choice, Periods periods, Output out) {
    this.periods = periods;
    this.out = out;
    mayFallBack = choice == Timestamps.AUTO;
    preferred = mayFallBack ? Timestamps.SOURCE : choice;
    clock = preferred;
    use(preferred);
  }

  public Finding finding() {
    return new Finding(clock, flaw, pacer != null && clock != Timestamps.ARRIVAL);
  }

  public void accept(TagValue value) {
    if (value.good() && preferred != Timestamps.ARRIVAL && (flaw != Flaw.NONE || pacer != null)) {
      watchPreferred(value.time(preferred));
    }
    place(value);
  }

  /** Hands on what need be held no longer; the time is by the clock of arrivals. */
  public void poll(long now) {
    if (pacer != null) {
      pacer.poll(now);
    } else if (!doubted.isEmpty() && sharing == 0 && now - lastShared > LONGEST_TICK) {
      releaseDoubted();
    }
  }

  private void watchPreferred(long stamp) {
    advances = stamp > lastPreferred ? advances + 1 : 0;
    lastPreferred = stamp;
    if (advances == 0) {
      // A first value that was never written may lack a timestamp, and says little of the rest.
      advancesNeeded = Math.min(REDEEMING, advancesNeeded + 1);
    } else if (advances >= advancesNeeded) {
      if (pacer != null) {
        pacer.flush();
      }
      flaw = Flaw.NONE;
      doubted.clear();
      use(preferred);
    }
  }

  private void place(TagValue value) {
    long stamp = value.time(clock);
    if (stamp == TagValue.NO_TIME) {
      if (value.good() && (last == null || ++absent >= PATTERN)) {
        doubted.add(value);
        giveUp(Flaw.ABSENT);
      }
      return;
    }
    boolean shared = last != null && stamp == last.time(clock);
    boolean direct = pacer == null && doubted.isEmpty();
    if (shared && direct && (!value.good() || isRepeat(value))) {
      return;
    }
    if (value.good()) {
      note(value, shared);
    }
    if (isFrozen(value)) {
      doubted.add(value);
      advancesNeeded = REDEEMING;
      giveUp(Flaw.FROZEN);
    } else if (pacer != null) {
      pacer.add(stamp, value);
    } else if (direct && !shared) {
      out.accept(stamp, value);
    } else {
      doubt(value);
    }
  }

  private boolean isRepeat(TagValue value) {
    return last != null && value.sameContent(last);
  }

  private void note(TagValue value, boolean shared) {
    absent = 0;
    if (!shared) {
      sharing = 0;
      firstToShare = null;
      unshared++;
    } else if (!isRepeat(value)) {
      if (sharing++ == 0) {
        firstToShare = value;
        sharedStamps++;
        sharedFor = 0;
      } else {
        sharedFor += Math.min(LONGEST_WAIT, value.arrival() - lastShared);
      }
      unshared = 0;
      lastShared = value.arrival();
    }
    last = value;
  }

  private boolean isFrozen(TagValue value) {
    if (firstToShare == null || sharing < 2 || clock == Timestamps.ARRIVAL) {
      return false;
    }
    return sharedFor >= LONGEST_TICK
        || (firstToShare.server() != TagValue.NO_TIME
            && value.server() - firstToShare.server() >= LONGEST_TICK);
  }

  private void doubt(TagValue value) {
    doubted.add(value);
    if (sharedStamps >= PATTERN) {
      Pacer counting = new Pacer(false, periods, out);
      doubted.forEach(held -> counting.add(held.time(clock), held));
      doubted.clear();
      pacer = counting;
      advancesNeeded = REDEEMING;
      advances = 0;
    } else if (unshared >= REASSURING || doubted.size() >= MOST_HELD) {
      releaseDoubted();
    } else {
      poll(value.arrival());
    }
  }

  /** A value that bears the timestamp of the one before goes between that and the next. */
  private void releaseDoubted() {
    for (int from = 0, to = 1; from < doubted.size(); to++) {
      long stamp = doubted.get(from).time(clock);
      if (to == doubted.size() || doubted.get(to).time(clock) != stamp) {
        // The first to bear the oldest timestamp has gone out already.
        int gone = from == 0 ? 1 : 0;
        long room = to == doubted.size() ? 0 : doubted.get(to).time(clock) - stamp;
        long step = Math.max(0, Math.min(SECOND, room / (to - from + gone)));
        for (int i = from; i < to; i++) {
          out.accept(stamp + (i - from + gone) * step, doubted.get(i));
        }
        from = to;
      }
    }
    doubted.clear();
    sharedStamps = 0;
  }

  /** Takes the held values to the next clock, or drops them if the key allows no other. */
  private void giveUp(Flaw found) {
    List<TagValue> held = List.copyOf(doubted);
    doubted.clear();
    if (clock == preferred) {
      flaw = found;
      advances = 0;
    }
    if (mayFallBack) {
      use(clock == Timestamps.SOURCE ? Timestamps.SERVER : Timestamps.ARRIVAL);
      held.forEach(this::place);
    }
  }

  private void use(Timestamps chosen) {
    clock = chosen;
    pacer = chosen == Timestamps.ARRIVAL ? new Pacer(true, periods, out) : null;
    last = null;
    firstToShare = null;
    sharing = 0;
    sharedStamps = 0;
    absent = 0;
  }
}
