package org.sensorsieve.core.data;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** Replaces a file whole or not at all, whatever happens to the process or the disk. */
public final class AtomicFile {
  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /** Writes beside the target, forces the bytes to disk, renames, and forces the new name too. */
  public static void write(Path target, Content content) throws IOException {
    Path draft = target.resolveSibling("." + target.getFileName() + ".part");
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft), 1 << 16)) {
        content.writeTo(out);
      }
      // Not a channel: an interrupt of the caller must not abort the write.
      try (RandomAccessFile written = new RandomAccessFile(draft.toFile(), "rw")) {
        written.getFD().sync();
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      forceName(target);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Makes a folder and its parents so that they outlast a power cut. */
  public static void createDirectories(Path folder) throws IOException {
    Path whole = folder.toAbsolutePath();
    Path parent = whole.getParent();
    if (parent != null && !Files.isDirectory(whole)) {
      createDirectories(parent);
      Files.createDirectories(whole);
      forceName(whole);
    }
  }

  /**
   * Forces a file's entry in its folder to disk: without that, a power cut can undo its creation or
   * renaming. Does nothing where a folder cannot be forced, as on Windows.
   */
  public static void forceName(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    boolean interrupted = Thread.interrupted();
    try (FileChannel channel =
        FileChannel.open(Objects.requireNonNull(folder), StandardOpenOption.READ)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // The content is on disk all the same, and the file system commits the name in its own time.
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
