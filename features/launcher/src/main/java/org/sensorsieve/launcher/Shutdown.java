package org.sensorsieve.launcher;

import java.io.IOException;
import org.osgi.framework.BundleException;

/**
 * Runs a clean-up once: on close, or when the process is told to end (Ctrl-C, SIGTERM). Being told
 * to end is the ordinary way to stop a container, so the exit status is then 0.
 */
final class Shutdown implements AutoCloseable {
  /** The work of stopping. */
  interface CleanUp {
    void run() throws BundleException, InterruptedException, IOException;
  }

  private final CleanUp cleanUp;
  private final Thread hook = new Thread(this::onSignal, "sensorsieve-shutdown");
  private boolean done;

  Shutdown(CleanUp cleanUp) {
    this.cleanUp = cleanUp;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private synchronized void onSignal() {
    if (done) {
      return;
    }
    int status = 0;
    try {
      close();
    } catch (IllegalStateException e) {
      System.err.println(e.getMessage());
      status = 3;
    }
    Runtime.getRuntime().halt(status);
  }

  @Override
  public synchronized void close() {
    if (done) {
      return;
    }
    done = true;
    try {
      cleanUp.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (BundleException | IOException e) {
      throw new IllegalStateException("The container did not stop cleanly: " + e, e);
    }
  }
}
