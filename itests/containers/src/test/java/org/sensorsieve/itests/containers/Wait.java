package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Predicate;

/** Polling that needs no library, so that it works inside a container too. */
final class Wait {
  /** Long enough for a machine that is five times overloaded. */
  static final Duration PATIENCE = Duration.ofMinutes(3);

  private Wait() {}

  /** The first value that is wanted. An exception counts as not yet. */
  static <T> T until(String what, Callable<T> look, Predicate<? super T> wanted) throws Exception {
    long end = System.nanoTime() + PATIENCE.toNanos();
    Object last = null;
    while (System.nanoTime() < end) {
      try {
        T value = look.call();
        if (wanted.test(value)) {
          return value;
        }
        last = value;
      } catch (IOException | RuntimeException e) {
        last = e;
      }
      Thread.sleep(150);
    }
    throw new AssertionError("Waited in vain for " + what + "; last saw " + last);
  }

  static void until(String what, Callable<Boolean> condition) throws Exception {
    until(what, condition, met -> met);
  }
}
