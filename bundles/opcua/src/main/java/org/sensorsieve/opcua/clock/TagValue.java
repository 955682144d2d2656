package org.sensorsieve.opcua.clock;

import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.jspecify.annotations.Nullable;

/**
 * One value of a tag, with its time by each clock in nanoseconds since the epoch.
 *
 * @param content a number, an array of them, {@link StructureFields}, or whatever else the server
 *     sent
 */
public record TagValue(
    long source, long server, long arrival, @Nullable Object content, boolean good) {
  /** In place of a time that the server did not give. */
  public static final long NO_TIME = 0;

  /** 1970 in the ticks of OPC UA, which count 100 ns from 1601. */
  private static final long EPOCH_TICKS = 116_444_736_000_000_000L;

  private static final long LAST_TICKS = EPOCH_TICKS + Long.MAX_VALUE / 100;

  public static TagValue of(DataValue value, long arrival) {
    return new TagValue(
        nanos(value.sourceTime()),
        nanos(value.serverTime()),
        arrival,
        value.value().value(),
        value.statusCode().isGood());
  }

  long time(Timestamps clock) {
    return switch (clock) {
      case AUTO, SOURCE -> source;
      case SERVER -> server;
      case ARRIVAL -> arrival;
    };
  }

  /** The number, or for an index from 0 that element of an array; NaN if there is no good one. */
  public double number(int element) {
    Object one =
        element < 0
            ? content
            : content instanceof Number[] numbers && element < numbers.length
                ? numbers[element]
                : null;
    return good && one instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** The same value with its content in another form. */
  public TagValue holding(@Nullable Object other) {
    return new TagValue(source, server, arrival, other, good);
  }

  public boolean sameContent(TagValue other) {
    return Objects.deepEquals(content, other.content);
  }

  /** Servers say "none" with 1601, with 1970 and with the last date that there is. */
  private static long nanos(@Nullable DateTime time) {
    long ticks = time == null ? 0 : time.getUtcTime();
    return ticks < EPOCH_TICKS || ticks > LAST_TICKS ? NO_TIME : (ticks - EPOCH_TICKS) * 100;
  }
}
