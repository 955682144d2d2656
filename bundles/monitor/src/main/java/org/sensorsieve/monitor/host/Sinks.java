package org.sensorsieve.monitor.host;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.VerdictSink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers statuses to sinks. Each sink has a bounded mailbox for each monitor, so one that is slow
 * or throws holds up neither a monitor nor another sink.
 */
public final class Sinks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Sinks.class);
  private static final int MOST_WAITING = 32;

  private final ExecutorService couriers =
      Executors.newCachedThreadPool(work -> Threads.create("sink", work));
  private final IdentityHashMap<VerdictSink, Map<String, Mailbox>> sinks = new IdentityHashMap<>();
  private final Map<String, MonitorStatus> latest = new HashMap<>();

  public synchronized void add(VerdictSink sink) {
    sinks.putIfAbsent(sink, new HashMap<>());
    latest.values().forEach(status -> post(sink, status));
  }

  public synchronized void remove(VerdictSink sink) {
    Map<String, Mailbox> boxes = sinks.remove(sink);
    if (boxes != null) {
      boxes.values().forEach(box -> box.waiting.clear());
    }
  }

  public synchronized void publish(MonitorStatus status) {
    if (status.state() == MonitorState.STOPPED) {
      latest.remove(status.monitor());
    } else {
      latest.put(status.monitor(), status);
    }
    sinks.keySet().forEach(sink -> post(sink, status));
  }

  /** The sinks that have trouble with a monitor's statuses. */
  public synchronized List<String> warnings(String monitor) {
    return sinks.values().stream()
        .map(boxes -> boxes.get(monitor))
        .filter(Objects::nonNull)
        .flatMap(box -> box.trouble.stream())
        .toList();
  }

  /** Gives the sinks a moment to take a stopped monitor's last status. */
  public synchronized void awaitLast(String monitor) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(2);
    try {
      while (sinks.values().stream().anyMatch(boxes -> boxes.containsKey(monitor))
          && end - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      List.copyOf(sinks.keySet()).forEach(this::remove);
    }
    Threads.end(couriers, Duration.ofSeconds(2));
  }

  private void post(VerdictSink sink, MonitorStatus status) {
    Mailbox box =
        Objects.requireNonNull(sinks.get(sink))
            .computeIfAbsent(status.monitor(), monitor -> new Mailbox(sink, monitor));
    if (!status.equals(box.waiting.peekLast())) {
      box.waiting.add(status);
    }
    if (box.waiting.size() > MOST_WAITING) {
      box.waiting.removeFirst();
      box.trouble =
          Optional.of(
              "The sink " + sink.getClass().getName() + " is too slow, and misses changes.");
    }
    if (!box.delivering && !couriers.isShutdown()) {
      box.delivering = true;
      couriers.execute(() -> deliver(box));
    }
  }

  private void deliver(Mailbox box) {
    for (MonitorStatus status = next(box, null); status != null; status = next(box, status)) {
      try {
        box.sink.update(status);
        box.trouble = Optional.empty();
      } catch (Throwable e) {
        String trouble = "The sink " + box.sink.getClass().getName() + " fails with " + e;
        if (box.trouble.isEmpty()) {
          LOG.warn(trouble, e);
        }
        box.trouble = Optional.of(trouble);
      }
    }
  }

  private synchronized @Nullable MonitorStatus next(
      Mailbox box, @Nullable MonitorStatus delivered) {
    MonitorStatus status = box.waiting.poll();
    box.delivering = status != null;
    Map<String, Mailbox> boxes = sinks.get(box.sink);
    if (status == null
        && boxes != null
        && delivered != null
        && delivered.state() == MonitorState.STOPPED) {
      boxes.remove(box.monitor, box);
      notifyAll();
    }
    return status;
  }

  private static final class Mailbox {
    final VerdictSink sink;
    final String monitor;
    final Deque<MonitorStatus> waiting = new ArrayDeque<>();
    volatile Optional<String> trouble = Optional.empty();
    boolean delivering;

    Mailbox(VerdictSink sink, String monitor) {
      this.sink = sink;
      this.monitor = monitor;
    }
  }
}
