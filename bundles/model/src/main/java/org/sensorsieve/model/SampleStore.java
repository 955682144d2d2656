package org.sensorsieve.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where training data and a model's held-out samples live. They are most of a large model, and are
 * read a zone at a time. So beyond a size they go to a temporary file that is mapped into memory:
 * it has no name once this is closed, and its room is freed with the samples.
 */
final class SampleStore implements AutoCloseable {
  /** The held-out samples of about 1,400 sensors with two minutes at 100 Hz. */
  private static final long MOST_ON_HEAP = 64L << 20;

  /** Samples are gathered, and then mapped, in pieces of about this size. */
  private static final int PIECE = 16 << 20;

  private static final class Place {
    ByteBuffer samples;

    Place(ByteBuffer samples) {
      this.samples = samples;
    }
  }

  private final Path folder;
  private boolean spills;
  private @Nullable FileChannel file;
  private final List<Place> pending = new ArrayList<>();
  private long pendingBytes;

  /** If the folder cannot be written to, or is full, the samples stay on the heap. */
  SampleStore(boolean spills, Path folder) {
    this.spills = spills;
    this.folder = folder;
  }

  /** For so many bytes, or a part of them. */
  static SampleStore of(long bytes) {
    return new SampleStore(bytes > MOST_ON_HEAP, Path.of(System.getProperty("java.io.tmpdir")));
  }

  /** Takes over some samples, and tells where they are. Once this is closed, they stay there. */
  Supplier<ByteBuffer> add(ByteBuffer samples) {
    Place place = new Place(samples);
    if (spills) {
      pending.add(place);
      pendingBytes += samples.remaining();
      if (pendingBytes >= PIECE) {
        spill();
      }
    }
    return () -> place.samples;
  }

  private void spill() {
    try {
      FileChannel open = file == null ? create() : file;
      file = open;
      long start = open.position();
      ByteBuffer[] parts =
          pending.stream().map(place -> place.samples.duplicate()).toArray(ByteBuffer[]::new);
      while (open.position() < start + pendingBytes) {
        open.write(parts);
      }
      ByteBuffer mapped = open.map(FileChannel.MapMode.READ_ONLY, start, pendingBytes);
      int at = 0;
      for (Place place : pending) {
        int length = place.samples.remaining();
        place.samples = mapped.slice(at, length);
        at += length;
      }
    } catch (IOException noRoom) {
      spills = false;
    }
    pending.clear();
    pendingBytes = 0;
  }

  private FileChannel create() throws IOException {
    return FileChannel.open(
        Files.createTempFile(folder, "sensorsieve-", ".samples"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  @Override
  public void close() {
    if (!pending.isEmpty()) {
      spill();
    }
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
