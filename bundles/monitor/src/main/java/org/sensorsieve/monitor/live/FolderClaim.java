package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.store.FolderLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A monitor's claim to its folder, and what it says while it has none. */
final class FolderClaim {
  private static final Logger LOG = LoggerFactory.getLogger(FolderClaim.class);
  private static final long RETRY = 1_000_000_000L;

  private final Path folder;
  private final FolderLock lock;
  private final Time time;
  private volatile Optional<String> warning = Optional.empty();
  private boolean pending;
  private boolean refused;
  private long triedAt;

  FolderClaim(Path folder, Time time) {
    this.folder = folder;
    this.time = time;
    lock = new FolderLock(folder);
  }

  /**
   * Takes the folder, or says why it may not be used. Where it cannot be locked at all, it is used
   * with a warning.
   */
  synchronized Optional<String> take() {
    refused = isTaken();
    return refused
        ? Optional.of(
            "Standby: another SensorSieve is using %s, and this monitor takes over when that one ends. To run both, give each a \"data.directory\" of its own."
                .formatted(folder))
        : Optional.empty();
  }

  /**
   * Tells, once, that the monitor must start again: the folder has come free, or turns out taken.
   */
  synchronized boolean changed() {
    if (!pending || time.nanos() - triedAt < RETRY || isTaken() == refused) {
      return false;
    }
    pending = false;
    return true;
  }

  Optional<String> warning() {
    return warning;
  }

  synchronized void release() {
    pending = false;
    try {
      lock.close();
    } catch (IOException e) {
      LOG.warn("The lock on {} cannot be released", folder, e);
    }
  }

  private boolean isTaken() {
    triedAt = time.nanos();
    try {
      pending = !lock.acquire();
      warning = Optional.empty();
      return pending;
    } catch (IOException e) {
      pending = true;
      warning =
          Optional.of(
              "%s cannot be locked (%s), so nothing keeps a second container out of it. Give access, or use a local disk."
                  .formatted(folder, e));
      return refused;
    }
  }
}
