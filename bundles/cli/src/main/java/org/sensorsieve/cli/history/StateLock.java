package org.sensorsieve.cli.history;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;

/**
 * One run's sole right to a state file, from before it is read until it is written. The lock is on
 * an empty file beside it, since the state itself is replaced. The system drops the lock when the
 * process ends, however that happens.
 */
public final class StateLock implements Closeable {
  /**
   * On POSIX, closing any channel to a file drops the process's lock on it. So none is opened
   * twice.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private @Nullable FileChannel channel;

  private StateLock(Path file) {
    this.file = file;
  }

  /**
   * Takes the lock.
   *
   * @param warnings hears if the file system has no locks
   * @throws InputException if another run has it
   */
  public static StateLock take(Path state, Consumer<String> warnings) throws IOException {
    Path folder = Objects.requireNonNull(state.toAbsolutePath().getParent()).toRealPath();
    StateLock lock = new StateLock(folder.resolve("." + state.getFileName() + ".lock"));
    if (HELD.add(lock.file)) {
      try {
        if (lock.acquire()) {
          return lock;
        }
      } catch (IOException problem) {
        warnings.accept(
            "%s cannot be locked (%s). Do not run two jobs on it at once."
                .formatted(state, problem.getMessage()));
        return lock;
      }
      lock.close();
    }
    throw new InputException(
        state
            + " is in use by another check. Wait until that has ended, or give each job its own --state.");
  }

  private boolean acquire() throws IOException {
    channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    return channel.tryLock() != null;
  }

  @Override
  public void close() throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      HELD.remove(file);
    }
  }
}
