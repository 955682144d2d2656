package org.sensorsieve.recordings.tdms;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * One pass over the segments of a TDMS file. No length in the file is trusted before it is checked.
 */
final class TdmsScanner implements Closeable {
  private static final int LEAD_IN = 28;
  private static final int TAG = 0x6d534454;
  private static final int HAS_METADATA = 1 << 1;
  private static final int NEW_OBJECTS = 1 << 2;
  private static final int HAS_DATA = 1 << 3;
  private static final int INTERLEAVED = 1 << 5;
  private static final int BIG_ENDIAN = 1 << 6;
  private static final int MOST_METADATA = 32 << 20;

  /** So many zero bytes at the end of an unfinished file are blocks that were never written. */
  private static final int UNWRITTEN = 512;

  private static final int PIECE = 1 << 18;

  /** Consecutive values of one channel; the first is its sample number {@code object.samples}. */
  record Run(
      TdmsObject object, TdmsType type, long position, long stride, long count, ByteOrder order) {}

  /** Hears each run. */
  @FunctionalInterface
  interface Listener {
    void run(Run run) throws IOException;
  }

  private final Input input;
  private final FileChannel file;
  private final long size;
  private final Map<String, TdmsObject> objects = new LinkedHashMap<>();
  private final Set<TdmsObject> listed = new LinkedHashSet<>();
  private final ByteBuffer piece = ByteBuffer.allocate(PIECE);
  private long pieceStart;
  private long segment;
  private boolean wasCut;

  /** No value starts at or after this position. One may end after it, in bytes of zero. */
  private long written;

  TdmsScanner(Input input) throws IOException {
    this.input = input;
    file = input.channel();
    size = file.size();
    piece.limit(0);
  }

  /** Walks the file, and returns its objects. */
  List<TdmsObject> scan(Listener listener) throws IOException {
    while (segment < size) {
      if (size - segment < LEAD_IN) {
        warnCut();
        break;
      }
      ByteBuffer lead = read(segment, LEAD_IN).order(ByteOrder.LITTLE_ENDIAN);
      if (lead.getInt(0) != TAG) {
        if (writtenEnd() > segment) {
          throw damaged();
        }
        input.warn("It ends in zeros, as after a power cut. The samples before them are used.");
        break;
      }
      int contents = lead.getInt(4);
      ByteOrder order =
          (contents & BIG_ENDIAN) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      long length = lead.order(order).getLong(12);
      long metadata = lead.getLong(20);
      long body = segment + LEAD_IN;
      boolean cut = length < 0 || length > size - body;
      if (cut) {
        warnCut();
        length = size - body;
        if (metadata > length) {
          if (segment == 0) {
            throw damaged();
          }
          break;
        }
      }
      if (metadata < 0 || metadata > length || metadata > MOST_METADATA) {
        throw damaged();
      }
      if ((contents & HAS_METADATA) != 0) {
        readMetadata(
            read(body, (int) metadata).order(order),
            (contents & NEW_OBJECTS) != 0,
            (contents & HAS_DATA) != 0);
      }
      if ((contents & HAS_DATA) != 0) {
        written = cut && size - writtenEnd() >= UNWRITTEN ? writtenEnd() : size;
        chunks(body + metadata, body + length, (contents & INTERLEAVED) != 0, cut, order, listener);
      }
      segment = body + length;
    }
    for (TdmsObject object : listed) {
      if (object.inSegment
          && object.samples == 0
          && object.layout != null
          && object.layout.count() > 0
          && object.type().isPresent()
          && wasCut) {
        throw input.error(
            "It ends before the first sample of "
                + Input.quote(object.path)
                + ". It is damaged or cut short.");
      }
    }
    return List.copyOf(objects.values());
  }

  /** The position after the last byte that is not zero. */
  private long writtenEnd() throws IOException {
    for (long end = size; end > 0; end -= PIECE) {
      long from = Math.max(0, end - PIECE);
      ByteBuffer bytes = read(from, (int) (end - from));
      for (int i = bytes.limit() - 1; i >= 0; i--) {
        if (bytes.get(i) != 0) {
          return from + i + 1;
        }
      }
    }
    return 0;
  }

  private void readMetadata(ByteBuffer in, boolean newObjects, boolean hasData) {
    if (newObjects) {
      listed.clear();
    }
    for (TdmsMetadata.Entry entry : TdmsMetadata.parse(input, in).orElseThrow(this::damaged)) {
      TdmsObject object = objects.computeIfAbsent(entry.path(), TdmsObject::new);
      SizeLimits.checkWidth(input, objects.size(), "channels");
      listed.add(object);
      object.inSegment = entry.hasData();
      entry.layout().ifPresent(layout -> object.layout = layout);
      object.update(input, entry.properties(), hasData && entry.hasData());
    }
  }

  private void chunks(
      long from, long to, boolean interleaved, boolean cut, ByteOrder order, Listener listener)
      throws IOException {
    Map<TdmsObject, TdmsObject.Layout> layouts = new LinkedHashMap<>();
    NavigableMap<Integer, Long> buffers = new TreeMap<>();
    long chunk = 0;
    long row = 0;
    for (TdmsObject object : listed) {
      TdmsObject.Layout layout = object.layout;
      if (object.inSegment && layout != null && layout.count() > 0) {
        layouts.put(object, layout);
        if (layout.stride() > 0) {
          buffers.merge(layout.buffer(), layout.bytes(), Math::max);
        } else {
          chunk += layout.bytes();
        }
        row += layout.type().map(TdmsType::bytes).orElse(0);
      }
    }
    for (Map.Entry<Integer, Long> buffer : buffers.entrySet()) {
      // From here on the map holds where each buffer begins.
      chunk += buffer.setValue(chunk);
    }
    if (chunk > 0 && (to - from) % chunk != 0 && !cut && !interleaved) {
      throw damaged();
    }
    for (long start = from; chunk > 0 && start < Math.min(to, written); start += chunk) {
      long position = start;
      for (Map.Entry<TdmsObject, TdmsObject.Layout> entry : layouts.entrySet()) {
        TdmsObject.Layout layout = entry.getValue();
        if (layout.type().isEmpty()) {
          position += layout.bytes();
          continue;
        }
        TdmsType type = layout.type().get();
        long stride = layout.stride() > 0 ? layout.stride() : interleaved ? row : type.bytes();
        long first =
            layout.stride() > 0
                ? start + buffers.getOrDefault(layout.buffer(), 0L) + layout.offset()
                : position;
        long count =
            Math.min(
                layout.count(),
                Math.floorDiv(Math.min(to - type.bytes(), written - 1) - first, stride) + 1);
        if (count > 0) {
          listener.run(new Run(entry.getKey(), type, first, stride, count, order));
          entry.getKey().samples += count;
        }
        position += interleaved ? type.bytes() : layout.bytes();
      }
    }
  }

  /** Gives a target what a run holds for it. */
  void copy(Run run, Target target, DoubleUnaryOperator scaling) throws IOException {
    long first = run.object().samples;
    long end = Math.min(first + run.count(), target.to());
    for (long sample = Math.max(first, target.from()); sample < end; sample++) {
      int at = load(run.position() + (sample - first) * run.stride(), run.type().bytes());
      target.put(sample, scaling.applyAsDouble(run.type().get(piece.order(run.order()), at)));
    }
  }

  private ByteBuffer read(long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    fill(bytes, position);
    return bytes;
  }

  /** Makes sure that the piece holds these bytes, and returns where. */
  private int load(long position, int length) throws IOException {
    if (position < pieceStart || position + length > pieceStart + piece.limit()) {
      pieceStart = position;
      fill(piece.clear().limit((int) Math.min(PIECE, size - position)), position);
    }
    return (int) (position - pieceStart);
  }

  private void fill(ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    bytes.flip();
  }

  private void warnCut() {
    wasCut = true;
    input.warn("Its last segment is cut short. The samples that are there are used.");
  }

  private InputException damaged() {
    return input.error(
        "The TDMS segment at byte "
            + segment
            + " is damaged, or has a type that is not supported.");
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
