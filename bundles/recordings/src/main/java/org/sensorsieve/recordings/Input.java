package org.sensorsieve.recordings;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.sensorsieve.core.data.InputException;

/** One file being read: its bytes, the user's options, and the messages about it. */
final class Input {
  static final int HEAD_BYTES = 1 << 18;
  private static final int BUFFER = 1 << 16;
  private static final int QUOTED = 60;

  private final Path path;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  Input(Path path, ReadOptions options, Consumer<String> warnings) {
    this.path = path;
    this.options = options;
    this.warnings = warnings;
  }

  Path path() {
    return path;
  }

  String name() {
    return String.valueOf(Objects.requireNonNullElse(path.getFileName(), path));
  }

  ReadOptions options() {
    return options;
  }

  /** The first bytes, after the checks that need no reading. */
  byte[] head() throws IOException {
    if (Files.isDirectory(path)) {
      throw error("It is a folder. Name the files in it.");
    }
    if (Files.size(path) > Limits.BYTES) {
      throw tooLarge();
    }
    if (!Files.isRegularFile(path)) {
      throw error("It is a pipe or a device, which cannot be read twice. Save it as a file.");
    }
    try (InputStream in = bytes()) {
      return in.readNBytes(HEAD_BYTES);
    }
  }

  /** The content from its start, unpacked if it is gzip. */
  InputStream bytes() throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(path), BUFFER);
    try {
      in.mark(2);
      boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      return gzip ? new BufferedInputStream(limited(new GZIPInputStream(in, BUFFER))) : in;
    } catch (IOException problem) {
      in.close();
      throw problem;
    }
  }

  private InputStream limited(InputStream unpacked) {
    return new FilterInputStream(unpacked) {
      private long total;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        total += count;
        if (total > Limits.BYTES) {
          throw tooLarge();
        }
        return count;
      }
    };
  }

  private InputException tooLarge() {
    return error("It holds more than 16 GiB, which is the limit. Split it.");
  }

  InputException error(String message) {
    return new InputException(name() + ": " + message);
  }

  InputException error(long line, String message) {
    return new InputException(at(line) + message);
  }

  InputException unreadable(IOException problem) {
    String reason;
    if (problem instanceof NoSuchFileException) {
      reason = "There is no such file.";
    } else if (problem instanceof AccessDeniedException) {
      reason = "There is no permission to read it.";
    } else if (problem instanceof ZipException || problem instanceof EOFException) {
      reason = "It is damaged or cut short. Copy it again.";
    } else {
      reason = "It cannot be read: " + problem.getMessage();
    }
    return new InputException(path + ": " + reason, problem);
  }

  /** Warns once, however often the file is read. */
  void warn(String message) {
    if (warned.add(message)) {
      warnings.accept(name() + ": " + message);
    }
  }

  /** Warns of the first line that has a problem of some kind. */
  void warn(String kind, long line, Supplier<String> message) {
    if (!warned.contains(kind) && warned.add(kind)) {
      warnings.accept(at(line) + message.get());
    }
  }

  private String at(long line) {
    return name() + ", line " + line + ": ";
  }

  /** Text from the file, fit for a message. */
  static String quote(String text) {
    return '"' + shorten(text) + '"';
  }

  static String shorten(String text) {
    return text.length() <= QUOTED ? text : text.substring(0, QUOTED) + "...";
  }
}
