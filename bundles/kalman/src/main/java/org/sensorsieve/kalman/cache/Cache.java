package org.sensorsieve.kalman.cache;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the most recently used values within a number of bytes. The newest is always kept. */
public final class Cache {
  private record Entry(Object value, long bytes) {}

  private final long capacity;
  private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long used;

  public Cache(long capacity) {
    this.capacity = capacity;
  }

  /** The value is made outside the lock, so two threads may both make it. */
  public <T> T get(
      Class<T> type, Object owner, int[] members, Supplier<T> maker, ToLongFunction<T> bytes) {
    Object key = List.of(type, owner, Arrays.stream(members).boxed().toList());
    Entry found = find(key);
    if (found != null) {
      return type.cast(found.value());
    }
    T value = maker.get();
    put(key, new Entry(value, bytes.applyAsLong(value)));
    return value;
  }

  private synchronized @Nullable Entry find(Object key) {
    return entries.get(key);
  }

  private synchronized void put(Object key, Entry entry) {
    Entry replaced = entries.put(key, entry);
    used += entry.bytes() - (replaced == null ? 0 : replaced.bytes());
    Iterator<Entry> oldest = entries.values().iterator();
    while (used > capacity && entries.size() > 1) {
      used -= oldest.next().bytes();
      oldest.remove();
    }
  }
}
