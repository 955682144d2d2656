package org.sensorsieve.core.data;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Replaces a file whole or not at all, whatever happens to the process or the disk. */
public final class AtomicFile {
  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** No write pauses for so long, so such a draft is that of a process that was killed. */
  private static final Duration ABANDONED = Duration.ofHours(1);

  private AtomicFile() {}

  /**
   * Writes beside the target, forces the bytes to disk, renames, and forces the new name too. Each
   * write has a draft of its own, so of several at once the last to end leaves its whole content.
   */
  public static void write(Path target, Content content) throws IOException {
    String prefix = "." + target.getFileName() + ".";
    Path draft =
        target.resolveSibling(
            prefix + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()) + ".part");
    deleteAbandoned(target, prefix);
    try {
      try (OutputStream out =
          new BufferedOutputStream(
              Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW), 1 << 16)) {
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

  private static void deleteAbandoned(Path target, String prefix) {
    Pattern drafts = Pattern.compile(Pattern.quote(prefix) + "(\\p{XDigit}{16}\\.)?part");
    long longAgo = System.currentTimeMillis() - ABANDONED.toMillis();
    try (DirectoryStream<Path> found =
        Files.newDirectoryStream(
            Objects.requireNonNull(target.toAbsolutePath().getParent()),
            file -> drafts.matcher(String.valueOf(file.getFileName())).matches())) {
      for (Path draft : found) {
        if (Files.getLastModifiedTime(draft).toMillis() < longAgo) {
          Files.deleteIfExists(draft);
        }
      }
    } catch (IOException | DirectoryIteratorException unlisted) {
      // They only take room, and the next write tries again.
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
