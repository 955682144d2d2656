package org.sensorsieve.core.data;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Spreads a loop over an executor that may be busy, bounded or the calling thread itself. */
public final class Parallel {
  private Parallel() {}

  /**
   * The results of {@code task} for 0 to {@code count - 1}, in order. The caller works too, and
   * waits only for tasks that another thread has begun.
   *
   * @throws CancellationException if the calling thread is interrupted
   */
  public static <T> List<T> map(int count, Executor workers, IntFunction<T> task) {
    List<FutureTask<T>> tasks =
        IntStream.range(0, count).mapToObj(i -> new FutureTask<>(() -> task.apply(i))).toList();
    Thread caller = Thread.currentThread();
    AtomicInteger next = new AtomicInteger();
    Runnable drain =
        () -> {
          for (int i = next.getAndIncrement();
              i < count && !caller.isInterrupted();
              i = next.getAndIncrement()) {
            tasks.get(i).run();
          }
        };
    try {
      offer(workers, drain, Math.min(count, Runtime.getRuntime().availableProcessors()) - 1);
      drain.run();
      checkInterrupt();
      List<T> results = new ArrayList<>();
      for (FutureTask<T> done : tasks) {
        results.add(done.get());
      }
      return results;
    } catch (InterruptedException e) {
      caller.interrupt();
      throw new CancellationException("Interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      next.set(count);
    }
  }

  /** Ends long work when its thread was asked to stop. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted");
    }
  }

  private static void offer(Executor workers, Runnable drain, int helpers) {
    try {
      for (int i = 0; i < helpers; i++) {
        workers.execute(drain);
      }
    } catch (java.util.concurrent.RejectedExecutionException busy) {
      // The caller does the work alone.
    }
  }
}
