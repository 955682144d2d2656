package org.sensorsieve.lab.plant;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;

/**
 * Keeps the recent chunks of samples and pushes them to subscribers. Each session has its own place
 * in them and gets no more than its queues hold, so the backlog, or a stall, is caught up without
 * loss. Thread-safe.
 */
final class Deliveries {
  /** How far a subscriber may fall behind, beyond the backlog. */
  private static final double SLACK_SECONDS = 60;

  /** The most that waits in a queue, if all queues together fit in one publish response. */
  private static final double QUEUE_SECONDS = 5;

  private static final double RESPONSE_VALUES = 25_000;

  /** Otherwise this much waits: queues leave one by one, so one sensor leads another by as much. */
  private static final double SKEW_SECONDS = 1;

  /** Keeps a publish response of arrays within the 2 MB that clients accept. */
  private static final int MOST_BLOCK_BYTES = 1_500_000;

  /** A first subscriber that takes only some sensors is given this long to add more. */
  private static final long SETTLE_NANOS = 2_000_000_000L;

  private static final class Subscriber {
    final Map<MonitoredDataItem, Integer> sensors = new LinkedHashMap<>();
    long changedNanos;
    boolean started;
    long next;
    int queued;
  }

  private final int sensors;
  private final SlowTags slow;
  private final int block;
  private final long backlog;
  private final long capacity;
  private final int queueSize;
  private final Map<Session, Subscriber> subscribers = new HashMap<>();

  /** By the number of their first sample. */
  private final TreeMap<Long, Window> chunks = new TreeMap<>();

  private boolean claimed;
  private long produced;
  private long sent;
  private long lost;

  Deliveries(int sensors, double rate, SlowTags slow, PlantOptions options) {
    this.slow = slow;
    this.sensors = sensors;
    block = options.block();
    backlog = Math.round(options.backlog() * rate);
    capacity = backlog + Math.round(SLACK_SECONDS * rate) + 2L * block;
    if (12.0 * capacity * sensors > Runtime.getRuntime().maxMemory()) {
      throw new InputException(
          "The plant's history of %d sensors does not fit in memory. Shorten the backlog, serve fewer sensors or raise -Xmx."
              .formatted(sensors));
    }
    double oneResponse = Math.min(QUEUE_SECONDS, RESPONSE_VALUES * block / (sensors * rate));
    int entries = (int) Math.ceil(Math.max(SKEW_SECONDS, oneResponse) * rate / block);
    int fitting = block == 1 ? 0xFFFF : MOST_BLOCK_BYTES / ((8 * block + 40) * sensors);
    queueSize = Math.max(1, Math.min(entries, fitting));
    claimed = backlog == 0 && !options.patient();
  }

  /** The values that an item's queue must hold. */
  int queueSize() {
    return queueSize;
  }

  synchronized void subscribe(Map<MonitoredDataItem, Integer> items) {
    items.forEach(
        (item, sensor) -> {
          Subscriber subscriber =
              subscribers.computeIfAbsent(item.getSession(), s -> new Subscriber());
          subscriber.sensors.put(item, sensor);
          subscriber.changedNanos = System.nanoTime();
        });
  }

  synchronized boolean serves(DataItem item) {
    return subscribers.values().stream().anyMatch(s -> s.sensors.containsKey(item));
  }

  synchronized void unsubscribe(List<DataItem> items) {
    subscribers.values().forEach(subscriber -> items.forEach(subscriber.sensors::remove));
    subscribers.values().removeIf(subscriber -> subscriber.sensors.isEmpty());
  }

  synchronized void add(Window chunk) {
    chunks.put(produced, chunk);
    produced += chunk.length();
    while (produced - chunks.firstKey() > capacity) {
      chunks.pollFirstEntry();
    }
  }

  /** Pushes to every subscriber what it has room for. */
  synchronized void send() {
    for (Subscriber subscriber : subscribers.values()) {
      if (subscriber.started || start(subscriber)) {
        send(subscriber);
      }
    }
  }

  /** Whether the first subscriber has come. */
  synchronized boolean subscribed() {
    return claimed;
  }

  /** Whether a subscriber is so far behind that more chunks could make it lose samples. */
  synchronized boolean full() {
    return subscribers.values().stream()
        .anyMatch(s -> s.started && produced - s.next > (backlog + capacity) / 2);
  }

  /** Whether everything has left for every subscriber. */
  synchronized boolean drained() {
    return subscribers.values().stream().allMatch(s -> s.next == produced && empty(s));
  }

  synchronized Plant.Traffic traffic() {
    return new Plant.Traffic(produced * sensors, sent, lost);
  }

  private boolean start(Subscriber subscriber) {
    subscriber.next = produced;
    if (!claimed) {
      boolean settled = System.nanoTime() - subscriber.changedNanos > SETTLE_NANOS;
      if (produced < backlog || (subscriber.sensors.size() < sensors && !settled)) {
        return false;
      }
      Long first = chunks.floorKey(produced - backlog);
      subscriber.next = first == null || backlog == 0 ? produced : first;
      claimed = true;
    }
    subscriber.started = true;
    return true;
  }

  private void send(Subscriber subscriber) {
    if (subscriber.next == produced) {
      return;
    }
    if (empty(subscriber)) {
      subscriber.queued = 0;
    }
    if (subscriber.next < chunks.firstKey()) {
      lost += (chunks.firstKey() - subscriber.next) * subscriber.sensors.size();
      subscriber.next = chunks.firstKey();
    }
    for (Window chunk : chunks.tailMap(subscriber.next).values()) {
      int entries = block == 1 ? chunk.length() : 1;
      if (subscriber.queued + entries > queueSize) {
        return;
      }
      push(chunk, subscriber);
      subscriber.queued += entries;
      subscriber.next += chunk.length();
    }
  }

  private void push(Window chunk, Subscriber subscriber) {
    DateTime[] times = new DateTime[block == 1 ? chunk.length() : 0];
    Arrays.setAll(times, t -> new DateTime(chunk.time(t)));
    subscriber.sensors.forEach(
        (item, sensor) -> {
          if (item.isSamplingEnabled() && slow.has(sensor)) {
            for (int t = 0; t < chunk.length(); t++) {
              if (slow.logged().test(subscriber.next + t) && !slow.omits(chunk.value(sensor, t))) {
                item.setValue(Readings.scalar(chunk.value(sensor, t), new DateTime(chunk.time(t))));
              }
            }
            sent += chunk.length();
          } else if (item.isSamplingEnabled()) {
            if (block > 1) {
              item.setValue(Readings.block(chunk, sensor));
            }
            for (int t = 0; t < times.length; t++) {
              item.setValue(Readings.scalar(chunk.value(sensor, t), times[t]));
            }
            sent += chunk.length();
          }
        });
  }

  private static boolean empty(Subscriber subscriber) {
    return subscriber.sensors.keySet().stream().noneMatch(MonitoredDataItem::hasNotifications);
  }
}
