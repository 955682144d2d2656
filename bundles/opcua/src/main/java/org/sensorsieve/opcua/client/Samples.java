package org.sensorsieve.opcua.client;

import java.util.BitSet;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;

/** Turns the values of monitored items into samples. For one thread. */
final class Samples {
  /** 1970 in the ticks of OPC UA, which count 100 ns from 1601. */
  private static final long EPOCH_TICKS = 116_444_736_000_000_000L;

  private static final long LAST_TICKS = EPOCH_TICKS + Long.MAX_VALUE / 100;

  private final Host host;
  private final Feed feed;
  private final Warnings warnings;
  private final BitSet blockwise = new BitSet();
  private double[] block = new double[0];

  Samples(Host host, Feed feed, Warnings warnings) {
    this.host = host;
    this.feed = feed;
    this.warnings = warnings;
  }

  void accept(int sensor, DataValue value) {
    StatusCode status = value.statusCode();
    boolean good = status.isGood();
    if (status.isOverflowSet()) {
      warnings.say(
          "overflow",
          "the server's queue overflowed and samples were lost; raise %squeue or lower %spublishing"
              .formatted(host.keys(), host.keys()));
    }
    long ticks = ticks(value.sourceTime());
    if (ticks == 0 && good) {
      warnings.say(
          "time",
          "values have no source timestamp, so the server's time is used; have the server pass on"
              + " the time of measurement");
      ticks = ticks(value.serverTime());
    }
    if (ticks == 0) {
      return;
    }
    long time = (ticks - EPOCH_TICKS) * 100;
    Object content = value.value().value();
    if (content instanceof Number number) {
      feed.sample(sensor, time, good ? number.doubleValue() : Double.NaN);
    } else if (content instanceof Number[] numbers) {
      blockwise.set(sensor);
      block(sensor, time, numbers, good);
    } else if (good && content != null) {
      warnings.say("type", "a sensor's tag holds neither a number nor a plain array of numbers");
    } else if (!blockwise.get(sensor)) {
      // A missing block has no length: it is a gap, not one bad sample.
      feed.sample(sensor, time, Double.NaN);
    }
  }

  private void block(int sensor, long time, Number[] numbers, boolean good) {
    if (block.length != numbers.length) {
      block = new double[numbers.length];
    }
    for (int i = 0; i < numbers.length; i++) {
      block[i] = good ? numbers[i].doubleValue() : Double.NaN;
    }
    if (block.length > 0) {
      feed.block(sensor, time, block);
    }
  }

  /** The time in ticks, or 0 if it is absent or one of the values that stand for "none". */
  private static long ticks(@Nullable DateTime time) {
    long ticks = time == null ? 0 : time.getUtcTime();
    return ticks < EPOCH_TICKS || ticks > LAST_TICKS ? 0 : ticks;
  }
}
