package org.sensorsieve.opcua.session;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;

/**
 * Everything that a worker's thread waits for goes through here, so that it can be stopped without
 * an interrupt, which would close any file that the monitor is writing on that thread.
 */
public final class Waiter {
  private final Semaphore wakeups = new Semaphore(0);
  private volatile boolean stopped;

  public void wake() {
    wakeups.release();
  }

  public void stop() {
    stopped = true;
    wake();
  }

  public boolean stopped() {
    return stopped;
  }

  /**
   * Waits until woken, at most for the given time.
   *
   * @throws CancellationException once stopped
   */
  public void pause(long millis) {
    try {
      if (!stopped && wakeups.tryAcquire(millis, TimeUnit.MILLISECONDS)) {
        wakeups.drainPermits();
      }
    } catch (InterruptedException e) {
      stopped = true;
    }
    if (stopped) {
      throw new CancellationException();
    }
  }

  /** Waits for the whole of the given time, unless stopped. */
  public void sleep(long millis) {
    long end = now() + millis;
    for (long left = millis; left > 0; left = end - now()) {
      pause(left);
    }
  }

  /** Makes the future's completion a wake-up. */
  <T> CompletableFuture<T> watch(CompletableFuture<T> future) {
    return future.whenComplete((result, failure) -> wake());
  }

  <T> T await(CompletableFuture<T> future, long millis) throws UaException {
    CompletableFuture<T> watched = watch(future);
    long end = now() + millis;
    while (!future.isDone() && !watched.isDone()) {
      if (now() >= end) {
        throw new UaException(StatusCodes.Bad_Timeout, "no answer within " + millis / 1000 + " s");
      }
      pause(end - now());
    }
    try {
      return future.join();
    } catch (CompletionException | CancellationException e) {
      throw UaException.extract(e)
          .orElseGet(() -> new UaException(Objects.requireNonNullElse(e.getCause(), e)));
    }
  }

  /** The time of day, in nanoseconds since the epoch. */
  public static long epochNanos() {
    return ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
  }

  /** A monotonic clock, in milliseconds. */
  public static long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
