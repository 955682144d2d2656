package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Service;
import org.sensorsieve.opcua.session.Statuses;
import org.sensorsieve.opcua.session.Waiter;

/**
 * Reads the newest of a tag's raw past values. Not every historian reads backwards, and one that
 * reads forwards from a year ago gives the oldest. So it asks for slices of time, each further back
 * than the last and each read forwards. Times are nanoseconds since the epoch.
 */
final class HistoryReader {
  /** For each tag, as many as a monitor keeps. */
  static final int MOST_VALUES = 10_000;

  /** A slice with more than this is asked for again in part. */
  private static final int MOST_IN_SLICE = 2 * MOST_VALUES;

  /** Bounds the calls for one tag, whatever the server answers. */
  private static final int MOST_CALLS = 400;

  /** Values in an answer: some 30 kB. A server that finds that too large is asked for a quarter. */
  private static final int PAGE = 1000;

  private static final long FIRST_SLICE = TimeUnit.HOURS.toNanos(1);

  /** The first slice ends this far ahead of our clock, since the server's may be fast. */
  private static final long AHEAD = TimeUnit.DAYS.toNanos(1);

  /** A slice is at most so many times as long as the last. */
  private static final int WIDER = 8;

  private final Connection connection;
  private final boolean serverTime;
  private int page = PAGE;
  private int calls;

  HistoryReader(Connection connection, Timestamps timestamps) {
    this.connection = connection;
    serverTime = timestamps == Timestamps.SERVER;
  }

  /** The values from a time on, by their stamps. */
  NavigableMap<Long, TagValue> read(NodeId tag, long from) throws UaException {
    NavigableMap<Long, TagValue> values = new TreeMap<>();
    long now = Waiter.epochNanos();
    long end = now + AHEAD;
    long span = FIRST_SLICE;
    calls = 0;
    while (end > from && values.size() < MOST_VALUES && calls < MOST_CALLS && span > 0) {
      long start = Math.max(from, Math.min(end, now) - span);
      Optional<List<TagValue>> slice = slice(tag, start, end);
      if (slice.isEmpty()) {
        span /= WIDER;
        continue;
      }
      for (TagValue value : slice.get()) {
        long stamp =
            (serverTime && value.server() != TagValue.NO_TIME) || value.source() == TagValue.NO_TIME
                ? value.server()
                : value.source();
        if (stamp != TagValue.NO_TIME) {
          values.putIfAbsent(stamp, value);
        }
      }
      // Long enough for the rest at this density, and a little more.
      double wanted =
          1.0 + (double) (MOST_VALUES - values.size()) / Math.max(1, slice.get().size());
      span = (long) Math.min((double) (end - from), span * Math.min(WIDER, wanted));
      end = start;
    }
    while (values.size() > MOST_VALUES) {
      values.pollFirstEntry();
    }
    return values;
  }

  /** Follows the continuation points to the slice's end; empty if it holds too much. */
  private Optional<List<TagValue>> slice(NodeId tag, long start, long end) throws UaException {
    ReadRawModifiedDetails details =
        new ReadRawModifiedDetails(false, dateTime(start), dateTime(end), uint(page), false);
    List<TagValue> values = new ArrayList<>();
    ByteString point = ByteString.NULL_VALUE;
    do {
      if (values.size() > MOST_IN_SLICE || ++calls > MOST_CALLS) {
        if (point.length() > 0) {
          call(tag, details, point, true);
        }
        return Optional.empty();
      }
      HistoryReadResult result = call(tag, details, point, false);
      StatusCode status = result.getStatusCode();
      if (Statuses.isTooLarge(status) && page > 1) {
        page = Math.max(1, page / 4);
        return slice(tag, start, end);
      } else if (status.isBad() && Statuses.code(status) != StatusCodes.Bad_NoData) {
        throw new UaException(status);
      }
      decode(result.getHistoryData(), values);
      point = Objects.requireNonNullElse(result.getContinuationPoint(), ByteString.NULL_VALUE);
    } while (point.length() > 0);
    return Optional.of(values);
  }

  private HistoryReadResult call(
      NodeId tag, ReadRawModifiedDetails details, ByteString point, boolean release)
      throws UaException {
    return connection
        .batched(
            Service.READ,
            List.of(new HistoryReadValueId(tag, null, QualifiedName.NULL_VALUE, point)),
            batch ->
                connection
                    .await(
                        connection
                            .client()
                            .historyReadAsync(
                                details,
                                serverTime ? TimestampsToReturn.Both : TimestampsToReturn.Source,
                                release,
                                batch))
                    .getResults(),
            status -> new HistoryReadResult(status, ByteString.NULL_VALUE, null))
        .get(0);
  }

  private void decode(@Nullable ExtensionObject data, List<TagValue> into) {
    if (data != null
        && !data.isNull()
        && data.decode(connection.client().getStaticEncodingContext())
            instanceof HistoryData history) {
      for (DataValue value :
          Objects.requireNonNullElse(history.getDataValues(), new DataValue[0])) {
        into.add(TagValue.of(value, 0));
      }
    }
  }

  private static DateTime dateTime(long nanos) {
    return new DateTime(Instant.EPOCH.plusNanos(nanos));
  }
}
