package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.session.Statuses;

/**
 * Reads the newest of a tag's raw past values. Not every historian reads backwards, and one that
 * reads forwards from a year ago gives the oldest. So it asks for slices of time, each further back
 * than the last and each read forwards.
 *
 * <p>Servers leave continuation points out, lose values between them, and let them loop or lapse.
 * So an answer only counts for the time that its values span, and the rest is asked for by time,
 * until nothing new comes. A point is followed only through answers that hold nothing new.
 *
 * <p>Times are nanoseconds since the epoch. For one thread.
 */
final class HistoryReader {
  /** For each tag, as many as a monitor keeps. */
  static final int MOST_VALUES = 10_000;

  /** A slice with more than this is asked for again in part. */
  private static final int MOST_IN_SLICE = 2 * MOST_VALUES;

  /** Bounds the values that are taken for one tag, those of slices that were too full included. */
  private static final int MOST_RECEIVED = 40 * MOST_VALUES;

  /** Bounds the answers in a row that hold nothing but a continuation point. */
  private static final int MOST_IDLE = 100;

  /** A call is made so often; but once only, after twice as many have failed in a row. */
  private static final int TRIES = 3;

  /** Values in an answer: some 30 kB. A server that finds that too large is asked for a quarter. */
  private static final int PAGE = 1000;

  /** The finest time that all servers tell apart. */
  private static final long TICK = TimeUnit.MILLISECONDS.toNanos(1);

  private static final long FIRST_SLICE = TimeUnit.HOURS.toNanos(1);

  /** The first slice ends this far ahead of our clock, since the server's may be fast. */
  private static final long AHEAD = TimeUnit.DAYS.toNanos(1);

  /** A slice is at most so many times as long as the last. */
  private static final int WIDER = 8;

  /** The values that were read, by their stamps, and why there are no more if there should be. */
  record Past(NavigableMap<Long, TagValue> values, Optional<Shortfall> shortfall) {}

  /** Ends the reading of a tag. */
  private static final class GivenUp extends Exception {
    private static final long serialVersionUID = 1;
    private final transient Shortfall shortfall;

    GivenUp(Shortfall shortfall) {
      super(null, null, false, false);
      this.shortfall = shortfall;
    }
  }

  private final Historian historian;
  private final boolean serverTime;

  /** The kinds of timestamp to ask for, with the one that last worked first. */
  private final List<TimestampsToReturn> stamps;

  private int page = PAGE;
  private int failures;
  private int received;

  HistoryReader(Historian historian, Timestamps timestamps) {
    this.historian = historian;
    serverTime = timestamps == Timestamps.SERVER;
    stamps =
        new ArrayList<>(
            serverTime
                ? List.of(
                    TimestampsToReturn.Both, TimestampsToReturn.Server, TimestampsToReturn.Source)
                : List.of(
                    TimestampsToReturn.Source, TimestampsToReturn.Both, TimestampsToReturn.Server));
  }

  /**
   * The values from a time on.
   *
   * @throws UaException if the session is lost
   */
  Past read(NodeId tag, long from, long now) throws UaException {
    NavigableMap<Long, TagValue> found = new TreeMap<>();
    Optional<Shortfall> shortfall = Optional.empty();
    received = 0;
    try {
      long end = now + AHEAD;
      for (long span = FIRST_SLICE; end > from && found.size() < MOST_VALUES; ) {
        long start = Math.max(from, Math.min(end, now) - span);
        int before = found.size();
        if (readSlice(tag, start, end, found)) {
          // Long enough for the rest at this density, and a little more.
          double wanted =
              1.0 + (double) (MOST_VALUES - found.size()) / Math.max(1, found.size() - before);
          span = (long) Math.min((double) (end - from), span * Math.min(WIDER, wanted));
          end = start;
        } else {
          found.headMap(end).clear();
          span = Math.max(TICK, span / WIDER);
        }
      }
    } catch (GivenUp e) {
      shortfall = Optional.of(e.shortfall);
    }
    NavigableMap<Long, TagValue> values = new TreeMap<>();
    found.descendingMap().values().stream()
        .limit(MOST_VALUES)
        .forEach(
            value ->
                values.put(
                    serverTime && value.server() != TagValue.NO_TIME ? value.server() : key(value),
                    value));
    return new Past(values, shortfall);
  }

  /** Adds a slice's values; false if it holds too many. */
  private boolean readSlice(NodeId tag, long start, long end, NavigableMap<Long, TagValue> found)
      throws UaException, GivenUp {
    int most = found.size() + MOST_IN_SLICE;
    // A server that cuts its answer may keep either end, so what lies before the first is asked for
    // too.
    for (long until = end; until > start; ) {
      long first = Long.MAX_VALUE;
      for (long from = start; from < until; ) {
        LongSummaryStatistics fresh = readOn(tag, from, until, found);
        if (found.size() > most) {
          return false;
        }
        first = Math.min(first, fresh.getMin());
        from = fresh.getCount() == 0 ? until : fresh.getMax() + TICK;
      }
      until = first == Long.MAX_VALUE ? start : first;
    }
    return true;
  }

  /** Adds the next values between two times that are new, and returns their times. */
  private LongSummaryStatistics readOn(
      NodeId tag, long from, long until, NavigableMap<Long, TagValue> found)
      throws UaException, GivenUp {
    LongSummaryStatistics fresh = new LongSummaryStatistics();
    ByteString point = ByteString.NULL_VALUE;
    for (int idle = 0, tries = 1, kinds = 1; ; ) {
      Historian.Query query = new Historian.Query(tag, from, until, page, stamps.get(0));
      Historian.Answer answer = historian.ask(query, point);
      StatusCode status = statusOf(answer);
      for (TagValue value : status.isBad() ? List.<TagValue>of() : answer.values()) {
        if (key(value) >= from
            && key(value) <= until
            && found.putIfAbsent(key(value), value) == null) {
          fresh.accept(key(value));
          received++;
        }
      }
      point = answer.point();
      if (point.length() > 0 && (status.isBad() || fresh.getCount() > 0 || ++idle == MOST_IDLE)) {
        historian.release(query, point);
        point = ByteString.NULL_VALUE;
      }
      failures = status.isBad() ? failures : 0;
      if (idle == MOST_IDLE || received > MOST_RECEIVED) {
        throw new GivenUp(new Shortfall(Shortfall.Cause.FAILING, "its answers have no end"));
      } else if (!status.isBad() && point.length() == 0) {
        return fresh;
      } else if (Statuses.isTooLarge(status) && page > 1) {
        page = Math.max(1, page / 4);
      } else if (Shortfall.refusesStamps(status) && kinds++ < stamps.size()) {
        Collections.rotate(stamps, -1);
      } else if (status.isBad()) {
        Shortfall shortfall = Shortfall.of(status);
        if (shortfall.cause() != Shortfall.Cause.FAILING
            || ++failures > 2 * TRIES
            || tries++ == TRIES) {
          throw new GivenUp(shortfall);
        }
        historian.pause();
      }
    }
  }

  /** No data is no failure, and values that all lack a time are one. */
  private static StatusCode statusOf(Historian.Answer answer) {
    if (answer.status().isBad()) {
      return Statuses.code(answer.status()) == StatusCodes.Bad_NoData
          ? StatusCode.GOOD
          : answer.status();
    }
    boolean untimed =
        answer.values().stream().anyMatch(TagValue::good)
            && answer.values().stream().allMatch(value -> key(value) == TagValue.NO_TIME);
    return untimed ? new StatusCode(StatusCodes.Bad_TimestampNotSupported) : StatusCode.GOOD;
  }

  /** The time by which a server selects its values. */
  private static long key(TagValue value) {
    return value.source() == TagValue.NO_TIME ? value.server() : value.source();
  }
}
