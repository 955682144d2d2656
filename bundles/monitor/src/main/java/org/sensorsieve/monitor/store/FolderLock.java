package org.sensorsieve.monitor.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import org.sensorsieve.core.data.AtomicFile;

/**
 * One monitor's sole right to write to a folder. The system drops it when the process ends, however
 * that happens, so none is ever left behind.
 */
public final class FolderLock implements AutoCloseable {
  private final Path folder;
  private final Deque<FileChannel> channels = new ArrayDeque<>();

  public FolderLock(Path folder) {
    this.folder = folder;
  }

  /**
   * Takes the lock, or keeps it; false if another has it.
   *
   * @throws IOException if the folder cannot be written to, or its file system has no locks
   */
  public synchronized boolean acquire() throws IOException {
    if (!channels.isEmpty()) {
      return true;
    }
    AtomicFile.createDirectories(folder);
    boolean held = false;
    try {
      // On POSIX, closing any channel to a file drops the process's lock on it. So a rival in this
      // JVM is turned away at a file of its own, whose shared lock keeps no other process out.
      held = lock("lock.jvm", true) && lock("lock", false);
      return held;
    } finally {
      if (!held) {
        close();
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    while (!channels.isEmpty()) {
      channels.pop().close();
    }
  }

  private boolean lock(String name, boolean shared) throws IOException {
    FileChannel channel =
        FileChannel.open(
            folder.resolve(name),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    channels.push(channel);
    try {
      // Past the end of the file, so that a backup can read it where locks are mandatory.
      return channel.tryLock(1, 1, shared) != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }
}
