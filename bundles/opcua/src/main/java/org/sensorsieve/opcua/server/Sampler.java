package org.sensorsieve.opcua.server;

import java.util.HashMap;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/**
 * Holds pushed values to the sampling interval that each item was granted. A value that comes too
 * soon waits, and gives way to a later one. Times are in nanoseconds. Not thread-safe.
 */
final class Sampler {
  private static final double NANOS_PER_MILLI = 1e6;

  private final Map<DataItem, Long> sampled = new HashMap<>();
  private final Map<DataItem, DataValue> waiting = new HashMap<>();

  void offer(DataItem item, DataValue value, long now) {
    if (isDue(item, now)) {
      waiting.remove(item);
      send(item, value, now);
    } else {
      waiting.put(item, value);
    }
  }

  /** Sends the values whose time has come, and says whether others still wait. */
  boolean sendDue(long now) {
    waiting
        .entrySet()
        .removeIf(
            entry -> {
              boolean due = isDue(entry.getKey(), now);
              if (due) {
                send(entry.getKey(), entry.getValue(), now);
              }
              return due;
            });
    return !waiting.isEmpty();
  }

  void forget(DataItem item) {
    sampled.remove(item);
    waiting.remove(item);
  }

  private boolean isDue(DataItem item, long now) {
    Long last = sampled.get(item);
    return last == null || now - last >= item.getSamplingInterval() * NANOS_PER_MILLI;
  }

  private void send(DataItem item, DataValue value, long now) {
    sampled.put(item, now);
    item.setValue(value);
  }
}
