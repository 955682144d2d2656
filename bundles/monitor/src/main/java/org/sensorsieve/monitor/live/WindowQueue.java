package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.WindowBuilder;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.levels.SlowGroup;

/**
 * Carries windows from the thread that takes data in to the thread that judges. A backlog may wait
 * here, within a bound; a window that has waited too long for a core is skipped.
 */
final class WindowQueue {
  /** A window on its way, with the temperature at its end. */
  record Item(Cut cut, double temperature, long queuedAt) {}

  /** A slow group whose windows may be cut from the logs now, and how long it may be silent. */
  record Logged(SlowGroup group, Duration patience) {}

  private static final long MOST_VALUES = 4_000_000;

  /** More than one window may wait only within one of so many shares of the heap. */
  private static final int HEAP_SHARES = 8;

  private static final long IDLE_MILLIS = 1000;

  private final Time time;
  private final Gauges gauges;
  private final Deque<Item> queue = new ArrayDeque<>();
  private @Nullable Plan plan;
  private @Nullable Windowing windowing;
  private Set<Integer> asked = Set.of();
  private Optional<Logged> logged = Optional.empty();
  private boolean assembling;
  private boolean linkLost;

  /** Whether a window was taken under this plan. Before that its pipeline is only getting ready. */
  private boolean begun;

  private double temperature = Double.NaN;

  WindowQueue(Time time, Gauges gauges) {
    this.time = time;
    this.gauges = gauges;
  }

  /** Sets the plan, or none. Windows in hand are kept if the new plan can use them. */
  synchronized void follow(@Nullable Plan next) {
    if (next == null ? plan == null : plan != null && plan.judgesLike(next)) {
      return;
    }
    if (next == null || plan == null || !plan.cutsLike(next) || next.sequential) {
      queue.clear();
      logged = Optional.empty();
      asked = Set.of();
      windowing = null;
      assembling = next != null && !next.sequential;
      if (next != null) {
        windowing = new Windowing(next.model, next.length);
      }
    }
    plan = next;
    begun = false;
    notifyAll();
  }

  /** Takes in rows and the present temperature; {@code paused} if no more are on their way. */
  synchronized void add(List<Chunk> chunks, double degrees, boolean paused, boolean lost) {
    temperature = degrees;
    if (lost != linkLost) {
      linkLost = lost;
      notifyAll();
    }
    Plan under = plan;
    if (under == null || windowing == null) {
      return;
    }
    for (Chunk chunk : chunks) {
      if (assembling) {
        windowing
            .add(chunk.sensors(), chunk.samples(), chunk.afterBreak())
            .forEach(cut -> offer(under, cut));
        if (under.sequential && assembling) {
          windowing.silence().ifPresent(cut -> offer(under, cut));
        }
      }
    }
    if (paused) {
      windowing.end().forEach(cut -> offer(under, cut));
    }
  }

  /** Lets a slow group's windows be judged, or with none makes them wait. */
  synchronized void open(Optional<Logged> group) {
    logged = group;
    notifyAll();
  }

  /** The slow group of a plan that still holds, if it is open. */
  synchronized Optional<Logged> logged(Plan under) {
    return logged.filter(unused -> current(under));
  }

  /** Waits for the supervisor's next pass, or a second. */
  synchronized void pause(Plan under) throws InterruptedException {
    if (current(under)) {
      TimeUnit.MILLISECONDS.timedWait(this, IDLE_MILLIS);
    }
  }

  synchronized double temperature() {
    return temperature;
  }

  /** In the sequential mode, the sensors of the pool under test; empty when all are needed. */
  synchronized List<String> asked() {
    Plan now = plan;
    return now == null || linkLost
        ? List.of()
        : asked.stream().map(now.model.sensors()::get).toList();
  }

  /** Waits for a plan. */
  synchronized Plan awaitPlan() throws InterruptedException {
    while (plan == null) {
      wait();
    }
    return plan;
  }

  synchronized void awaitChange(Plan under) throws InterruptedException {
    while (current(under)) {
      wait();
    }
  }

  /** Whether a round under this plan is still about the model and the windows in use. */
  synchronized boolean cutsLike(Plan other) {
    return plan != null && plan.cutsLike(other);
  }

  synchronized boolean current(Plan other) {
    return other.equals(plan);
  }

  synchronized boolean idle() {
    return queue.isEmpty();
  }

  /** The next window; empty once the plan has changed, or after a second without one. */
  synchronized Optional<Item> take(Plan under) throws InterruptedException {
    long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS);
    while (current(under) && queue.isEmpty() && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    if (!current(under) || queue.isEmpty()) {
      return Optional.empty();
    }
    long longest = under.window().plus(under.settings.stale()).toNanos();
    while (queue.size() > 1 && time.nanos() - queue.getFirst().queuedAt() > longest) {
      skip();
    }
    begun = true;
    return Optional.of(queue.removeFirst());
  }

  /** A window of these sensors that begins after this call; empty if the plan or the link goes. */
  synchronized Optional<Cut> request(Plan under, Set<Integer> sensors) throws InterruptedException {
    while (current(under) && linkLost) {
      wait();
    }
    if (!current(under) || windowing == null) {
      return Optional.empty();
    }
    queue.clear();
    asked = Set.copyOf(sensors);
    windowing.restart(asked, under.settings.stale());
    assembling = true;
    while (current(under) && queue.isEmpty() && !linkLost) {
      wait();
    }
    return current(under) ? Optional.ofNullable(queue.poll()).map(Item::cut) : Optional.empty();
  }

  private void offer(Plan under, Cut cut) {
    boolean sequential = under.sequential;
    if (!assembling) {
      return;
    }
    // A pool's stretch is asked for again, unless waiting is of no use as all its sensors are
    // absent.
    boolean whole = cut.window().length() == under.length;
    if (sequential && !(whole && (cut.judgeable() || cut.absent().size() >= asked.size()))) {
      gauges.add("windows_broken", 1);
      return;
    }
    assembling = !sequential;
    queue.add(new Item(cut, temperature, time.nanos()));
    long values = (long) under.length * under.model.sensors().size();
    long affordable =
        Runtime.getRuntime().maxMemory()
            / HEAP_SHARES
            / WindowBuilder.bytes(under.model.sensors().size(), under.length);
    while (queue.size() > Math.max(1, Math.min(affordable, Math.max(2, MOST_VALUES / values)))) {
      skip();
    }
    notifyAll();
  }

  private void skip() {
    queue.removeFirst();
    gauges.add("windows_skipped", 1);
    if (begun) {
      gauges.notice(
          "overload",
          "Diagnosis is slower than the data, so windows are skipped. Raise cpu.cores or window.seconds.");
    }
  }
}
