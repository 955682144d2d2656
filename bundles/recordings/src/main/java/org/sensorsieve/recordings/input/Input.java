package org.sensorsieve.recordings.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;

/** One file being read: its bytes, the user's options, and the messages about it. */
public final class Input {
  static final int HEAD_BYTES = 1 << 18;
  private static final int BUFFER = 1 << 16;
  private static final int QUOTED = 60;

  private final ByteSource source;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private final Set<String> warned;
  private final AtomicReference<@Nullable ZoneOffset> offset;
  private final String name;
  private final String place;

  public Input(ByteSource source, ReadOptions options, Consumer<String> warnings) {
    this(
        source,
        options,
        warnings,
        ConcurrentHashMap.newKeySet(),
        new AtomicReference<>(),
        source.name(),
        "line");
  }

  private Input(
      ByteSource source,
      ReadOptions options,
      Consumer<String> warnings,
      Set<String> warned,
      AtomicReference<@Nullable ZoneOffset> offset,
      String name,
      String place) {
    this.source = source;
    this.options = options;
    this.warnings = warnings;
    this.warned = warned;
    this.offset = offset;
    this.name = name;
    this.place = place;
  }

  /** The same, with messages that point at samples, for a file that has no lines. */
  public Input bySample() {
    return new Input(source, options, warnings, warned, offset, name, "sample");
  }

  /** The same under another name, for a recording of several files. */
  public Input named(String other) {
    return new Input(source, options, warnings, warned, offset, other, place);
  }

  /** A member of this zip. */
  public Input member(String member) {
    return new Input(source.member(member), options, warnings);
  }

  public ByteSource source() {
    return source;
  }

  public String name() {
    return name;
  }

  public ReadOptions options() {
    return options;
  }

  /** Notes that the file's times name their offset from UTC. */
  public void stampedIn(ZoneOffset named) {
    offset.set(named);
  }

  /** That offset, once the file has been opened. */
  public Optional<ZoneOffset> offset() {
    return Optional.ofNullable(offset.get());
  }

  /** The first bytes, after the checks that need no reading. */
  public byte[] head() throws IOException {
    Path path = source.file();
    if (Files.isDirectory(path)) {
      throw error("It is a folder. Name the files in it.");
    }
    if (source.members().isEmpty() && Files.size(path) > SizeLimits.BYTES) {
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
  public InputStream bytes() throws IOException {
    InputStream in = new BufferedInputStream(source.stream(), BUFFER);
    try {
      in.mark(2);
      boolean gzip = isGzip(in);
      in.reset();
      return gzip ? new BufferedInputStream(limited(new GZIPInputStream(in, BUFFER))) : in;
    } catch (IOException problem) {
      in.close();
      throw problem;
    }
  }

  /** The length of the content, or for packed content the most that it can unpack to. */
  public long mostBytes() throws IOException {
    long stored = Files.size(source.file());
    try (InputStream in = source.stream()) {
      return source.members().isEmpty() && !isGzip(in)
          ? stored
          : Math.min(SizeLimits.BYTES, stored * SizeLimits.DEFLATE_RATIO);
    }
  }

  /** The content, for a format that is read in no fixed order. */
  public FileChannel channel() throws IOException {
    if (source.members().isEmpty()) {
      try (InputStream in = source.stream()) {
        if (!isGzip(in)) {
          return FileChannel.open(source.file());
        }
      }
    }
    return FileChannel.open(
        ByteSource.unpack(bytes()), StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE);
  }

  private static boolean isGzip(InputStream in) throws IOException {
    return in.read() == 0x1f && in.read() == 0x8b;
  }

  private InputStream limited(InputStream unpacked) {
    return new FilterInputStream(unpacked) {
      private long total;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        total += count;
        if (total > SizeLimits.BYTES) {
          throw tooLarge();
        }
        return count;
      }
    };
  }

  private InputException tooLarge() {
    return error("It cannot be read: " + SizeLimits.TOO_LARGE);
  }

  public InputException error(String message) {
    return new InputException(name() + ": " + message);
  }

  public InputException error(long line, String message) {
    return new InputException(at(line) + message);
  }

  public InputException unreadable(IOException problem) {
    String reason;
    if (problem instanceof NoSuchFileException) {
      reason = "There is no such file.";
    } else if (problem instanceof AccessDeniedException) {
      reason = "There is no permission to read it.";
    } else if (problem instanceof ZipException
        && String.valueOf(problem.getMessage()).matches(".*(encrypted|compression method).*")) {
      reason = "It is encrypted, or packed by a method other than Deflate. Unpack it.";
    } else if (problem instanceof ZipException || problem instanceof EOFException) {
      reason = "It is damaged or cut short. Copy it again.";
    } else {
      reason = "It cannot be read: " + problem.getMessage();
    }
    return new InputException(source.path() + ": " + reason, problem);
  }

  /** Warns once, however often the file is read. */
  public void warn(String message) {
    if (warned.add(message)) {
      warnings.accept(name() + ": " + message);
    }
  }

  /** Warns of the first line that has a problem of some kind. */
  public void warn(String kind, long line, Supplier<String> message) {
    if (!warned.contains(kind) && warned.add(kind)) {
      warnings.accept(at(line) + message.get());
    }
  }

  private String at(long line) {
    return name() + ", " + place + " " + line + ": ";
  }

  /** Text from the file, fit for a message. */
  public static String quote(String text) {
    return '"' + shorten(text) + '"';
  }

  public static String shorten(String text) {
    return text.length() <= QUOTED ? text : text.substring(0, QUOTED) + "...";
  }
}
