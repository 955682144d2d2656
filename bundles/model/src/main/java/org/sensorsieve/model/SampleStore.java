package org.sensorsieve.model;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the held-out samples of a loaded model live. They are most of a large model, and are read
 * only to calibrate a new pool. So beyond a size they go to a temporary file that is mapped into
 * memory: it has no name once this is closed, and its room is freed with the model.
 */
final class SampleStore implements AutoCloseable {
  /** About 1,400 sensors with two minutes at 100 Hz. */
  static final long MOST_ON_HEAP = 64L << 20;

  /** Samples are gathered, and then mapped, in pieces of about this size. */
  private static final int PIECE = 16 << 20;

  private final Path folder;
  private final List<FloatBuffer> stored = new ArrayList<>();
  private boolean spills;
  private @Nullable FileChannel file;
  private int firstOnHeap;
  private final List<ByteBuffer> pending = new ArrayList<>();
  private long pendingBytes;

  /** If the folder cannot be written to, or is full, the samples stay on the heap. */
  SampleStore(boolean spills, Path folder) {
    this.spills = spills;
    this.folder = folder;
  }

  /** Takes over the samples of one channel of one stretch. */
  void add(ByteBuffer samples) {
    stored.add(samples.asFloatBuffer());
    if (spills) {
      pending.add(samples);
      pendingBytes += samples.remaining();
      if (pendingBytes >= PIECE) {
        spill();
      }
    }
  }

  /** In the order in which they were added. */
  List<FloatBuffer> all() {
    if (spills) {
      spill();
    }
    return stored;
  }

  private void spill() {
    try {
      FileChannel open = file == null ? create() : file;
      file = open;
      long start = open.position();
      ByteBuffer[] parts = pending.toArray(ByteBuffer[]::new);
      while (open.position() < start + pendingBytes) {
        open.write(parts);
      }
      FloatBuffer mapped =
          open.map(FileChannel.MapMode.READ_ONLY, start, pendingBytes).asFloatBuffer();
      for (int at = 0; firstOnHeap < stored.size(); firstOnHeap++) {
        int length = stored.get(firstOnHeap).capacity();
        stored.set(firstOnHeap, mapped.slice(at, length));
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
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
