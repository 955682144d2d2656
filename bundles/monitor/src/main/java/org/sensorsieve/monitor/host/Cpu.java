package org.sensorsieve.monitor.host;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Shares the allowed cores among monitors. Work runs in turns, no more at once than there are
 * cores, and the next turn goes to the monitor that has used least. A fraction of a core is kept by
 * resting between turns.
 */
public final class Cpu implements AutoCloseable {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** The most that a monitor can save up by being idle. */
  private static final long CREDIT = 1_000_000_000L;

  private static final long LOOK_AGAIN = 100_000_000L;

  private final ExecutorService helpers =
      Executors.newCachedThreadPool(work -> Threads.create("worker", work));
  private final List<Share.Turn> waiting = new ArrayList<>();
  private double cores;
  private int busy;
  private long served;
  private long restUntil = System.nanoTime();

  public Cpu(double cores) {
    this.cores = cores;
  }

  public synchronized void allow(double changed) {
    cores = changed;
    notifyAll();
  }

  /** The account of one monitor. */
  public Share share() {
    return new Share();
  }

  @Override
  public void close() {
    Threads.end(helpers, Duration.ofSeconds(5));
  }

  /** The processor time of this thread, or the elapsed time where the JVM does not measure it. */
  public static long threadNanos() {
    long used = THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
    return used < 0 ? System.nanoTime() : used;
  }

  private synchronized void acquire(Share.Turn turn) throws InterruptedException {
    turn.share().rank = Math.max(turn.share().rank, served - CREDIT);
    waiting.add(turn);
    try {
      while (!free()
          || !turn.equals(
              Collections.min(waiting, Comparator.comparingLong(t -> t.share().rank)))) {
        long rest = restUntil - System.nanoTime();
        TimeUnit.NANOSECONDS.timedWait(this, rest > 0 ? rest : LOOK_AGAIN);
      }
      busy++;
      served = Math.max(served, turn.share().rank);
    } finally {
      waiting.remove(turn);
      notifyAll();
    }
  }

  private synchronized boolean acquireSpare() {
    boolean spare = waiting.isEmpty() && free();
    busy += spare ? 1 : 0;
    return spare;
  }

  private synchronized void release(Share share, long used) {
    busy--;
    share.rank += used;
    share.used.addAndGet(used);
    long now = System.nanoTime();
    restUntil =
        now + Math.max(0, restUntil - now) + (long) (used * (1 / cores - 1 / Math.ceil(cores)));
    notifyAll();
  }

  private boolean free() {
    return busy < Math.ceil(cores) && System.nanoTime() - restUntil >= 0;
  }

  /** One monitor's use of the cores. As an executor it runs a task only if a core is spare. */
  public final class Share implements Executor {
    private final AtomicLong used = new AtomicLong();
    private long rank;

    private Share() {}

    /** Waits for a turn; an interrupt throws {@link CancellationException}. */
    public Turn turn() {
      Turn turn = new Turn();
      turn.resume();
      return turn;
    }

    public long usedNanos() {
      return used.get();
    }

    /** A task that finds no spare core is dropped: its caller does the work itself. */
    @Override
    public void execute(Runnable task) {
      if (helpers.isShutdown() || !acquireSpare()) {
        return;
      }
      helpers.execute(
          () -> {
            long began = threadNanos();
            try {
              task.run();
            } finally {
              release(this, threadNanos() - began);
            }
          });
    }

    /** One thread's hold on a core. */
    public final class Turn implements AutoCloseable {
      private final Thread owner = Thread.currentThread();
      private boolean held;
      private long began;

      private Turn() {}

      /** Takes a core again after {@link #close}. */
      public void resume() {
        try {
          acquire(this);
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new CancellationException("Stopped");
        }
        held = true;
        began = threadNanos();
      }

      /** Lets others have their turn in the middle of long work. Does nothing on a helper. */
      public void giveWay() {
        if (Thread.currentThread().equals(owner)) {
          close();
          resume();
        }
      }

      @Override
      public void close() {
        if (held) {
          held = false;
          release(Share.this, threadNanos() - began);
        }
      }

      private Share share() {
        return Share.this;
      }
    }
  }
}
