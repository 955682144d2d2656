package org.sensorsieve.monitor.live;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.monitor.align.Assembler;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.host.Time;

/**
 * Carries windows from the thread that takes data in to the thread that judges. A backlog may wait
 * here, within a bound; a window that has waited too long for a core is skipped.
 */
final class WindowQueue {
  /** A window on its way. */
  record Item(Assembler.Cut cut, long queuedAt) {}

  private static final long MOST_VALUES = 4_000_000;

  private final Time time;
  private final Gauges gauges;
  private final Deque<Item> queue = new ArrayDeque<>();
  private @Nullable Plan plan;
  private @Nullable Assembler assembler;
  private Set<Integer> asked = Set.of();
  private boolean assembling;
  private boolean linkLost;

  WindowQueue(Time time, Gauges gauges) {
    this.time = time;
    this.gauges = gauges;
  }

  /** Sets the plan, or none. WindowQueue in hand are kept if the new plan can use them. */
  synchronized void follow(@Nullable Plan next) {
    if (next == null ? plan == null : plan != null && plan.judgesLike(next)) {
      return;
    }
    if (next == null || plan == null || !plan.cutsLike(next) || next.settings.sequential()) {
      queue.clear();
      asked = Set.of();
      assembler = null;
      assembling = next != null && !next.settings.sequential();
      if (next != null) {
        assembler = new Assembler(next.model.sensors(), next.model.rate(), next.length);
        assembler.restart(next.all(), next.settings.lateness());
      }
    }
    plan = next;
    notifyAll();
  }

  synchronized void add(List<Chunk> chunks, boolean lost) {
    if (lost != linkLost) {
      linkLost = lost;
      notifyAll();
    }
    for (Chunk chunk : chunks) {
      if (plan != null && assembler != null && assembling) {
        for (Assembler.Cut cut : assembler.add(chunk)) {
          offer(plan, cut);
        }
      }
    }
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

  /** The next window, or empty once the plan has changed. */
  synchronized Optional<Assembler.Cut> take(Plan under) throws InterruptedException {
    while (current(under) && queue.isEmpty()) {
      wait();
    }
    if (!current(under)) {
      return Optional.empty();
    }
    long longest = under.window().plus(under.settings.stale()).toNanos();
    while (queue.size() > 1 && time.nanos() - queue.getFirst().queuedAt() > longest) {
      skip();
    }
    return Optional.of(queue.removeFirst().cut());
  }

  /** A window of these sensors that begins after this call; empty if the plan or the link goes. */
  synchronized Optional<Assembler.Cut> request(Plan under, Set<Integer> sensors)
      throws InterruptedException {
    while (current(under) && linkLost) {
      wait();
    }
    if (!current(under) || assembler == null) {
      return Optional.empty();
    }
    queue.clear();
    asked = Set.copyOf(sensors);
    assembler.restart(asked, under.settings.stale());
    assembling = true;
    while (current(under) && queue.isEmpty() && !linkLost) {
      wait();
    }
    return current(under) ? Optional.ofNullable(queue.poll()).map(Item::cut) : Optional.empty();
  }

  private void offer(Plan under, Assembler.Cut cut) {
    boolean sequential = under.settings.sequential();
    if (!assembling) {
      return;
    }
    if (cut.broken()) {
      gauges.add("windows_broken", 1);
      gauges.notice(
          "broken", "Windows in which most sensors lost samples are not judged. Check the link.");
      if (!sequential || cut.absent().size() < asked.size()) {
        return;
      }
    }
    assembling = !sequential;
    queue.add(new Item(cut, time.nanos()));
    while (queue.size()
        > Math.max(2, MOST_VALUES / ((long) under.length * under.model.sensors().size()))) {
      skip();
    }
    notifyAll();
  }

  private void skip() {
    queue.removeFirst();
    gauges.add("windows_skipped", 1);
    gauges.notice(
        "overload",
        "Diagnosis is slower than the data, so windows are skipped. Raise cpu.cores or window.seconds.");
  }
}
