package org.sensorsieve.lib.milo;

import io.netty.util.concurrent.GlobalEventExecutor;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/**
 * Owns Milo's static thread pools. Every component that uses Milo holds a reference to this
 * service, so that it has stopped before the pools are released.
 */
@Component(service = MiloRuntime.class, immediate = true)
public final class MiloRuntime {
  /**
   * Runs work on a new thread and waits for it. Milo and Netty leave thread-local values behind,
   * which on a thread of the host would keep this bundle's classes loaded after an update.
   *
   * @throws IllegalStateException with the cause, if the work throws a checked exception
   */
  public static <T> T call(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    thread("sensorsieve-milo-call", task).start();
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for OPC UA", e);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (cause instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw new IllegalStateException(cause.getMessage(), cause);
    }
  }

  /** Like {@link #call}, for work without a result. */
  public static void run(Runnable work) {
    call(Executors.callable(work, true));
  }

  /**
   * An unstarted daemon thread that may call Milo. Milo's pools inherit the context class loader of
   * the thread that first uses them, so it is set to Milo's own.
   */
  public static Thread thread(String name, Runnable work) {
    Thread thread = new Thread(null, () -> runAndLetGo(work), name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(MiloRuntime.class.getClassLoader());
    return thread;
  }

  /** Felix may keep a thread that has ended, if it raced another to load a class. */
  private static void runAndLetGo(Runnable work) {
    try {
      work.run();
    } finally {
      Thread.currentThread().setContextClassLoader(null);
    }
  }

  /**
   * Netty keeps stack traces of the first use of these, and with them the classes of the caller.
   * That must not be a bundle that can be updated while this one stays.
   */
  @Activate
  void prepare() {
    call(
        () ->
            List.of(
                Stack.sharedWheelTimer(), Stack.sharedEventLoop(), GlobalEventExecutor.INSTANCE));
  }

  @Deactivate
  void release() {
    run(Stack::releaseSharedResources);
  }
}
