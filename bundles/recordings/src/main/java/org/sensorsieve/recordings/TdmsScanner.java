package org.sensorsieve.recordings;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.sensorsieve.core.data.InputException;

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
  private static final int NO_DATA = -1;
  private static final int AS_BEFORE = 0;
  private static final int DAQMX_SCALER = 0x1269;
  private static final int DAQMX_DIGITAL = 0x126a;
  private static final int STRING = 0x20;
  private static final int MOST_METADATA = 32 << 20;
  private static final int MOST_PROPERTIES = 256;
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

  TdmsScanner(Input input) throws IOException {
    this.input = input;
    size = Files.size(input.path());
    file = FileChannel.open(input.path());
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
        throw segment == 0
            ? input.error("A packed TDMS file cannot be read. Unpack it.")
            : damaged();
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
          break;
        }
      }
      if (metadata < 0 || metadata > length || metadata > MOST_METADATA) {
        throw damaged();
      }
      if ((contents & HAS_METADATA) != 0) {
        readMetadata(read(body, (int) metadata).order(order), (contents & NEW_OBJECTS) != 0);
      }
      if ((contents & HAS_DATA) != 0) {
        chunks(body + metadata, body + length, (contents & INTERLEAVED) != 0, cut, order, listener);
      }
      segment = body + length;
    }
    return List.copyOf(objects.values());
  }

  private void readMetadata(ByteBuffer in, boolean newObjects) {
    if (newObjects) {
      listed.clear();
    }
    try {
      for (int count = length(in); count > 0; count--) {
        TdmsObject object = objects.computeIfAbsent(text(in), TdmsObject::new);
        Limits.checkWidth(input, objects.size(), "channels");
        listed.add(object);
        int index = in.getInt();
        object.inSegment = index != NO_DATA;
        if (index == DAQMX_SCALER || index == DAQMX_DIGITAL) {
          object.layout = daqmxLayout(in, index == DAQMX_DIGITAL);
        } else if (index != NO_DATA && index != AS_BEFORE) {
          object.layout = layout(in);
        }
        for (int properties = length(in); properties > 0; properties--) {
          readProperty(in, object);
        }
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException problem) {
      throw damaged();
    }
  }

  private TdmsObject.Layout layout(ByteBuffer in) {
    int code = in.getInt();
    long count = count(in);
    if (code == STRING) {
      return new TdmsObject.Layout(Optional.empty(), count, within(in.getLong()), 0, 0);
    }
    TdmsType type = TdmsType.of(code).orElseThrow(this::damaged);
    return new TdmsObject.Layout(Optional.of(type), count, count * type.bytes(), 0, 0);
  }

  private TdmsObject.Layout daqmxLayout(ByteBuffer in, boolean digital) {
    in.getInt();
    long count = count(in);
    int scalers = in.getInt();
    Optional<TdmsType> type = TdmsType.ofDaqmx(in.getInt());
    in.getInt();
    int offset = in.getInt();
    in.getLong();
    if (digital || scalers != 1 || type.isEmpty() || in.getInt() != 1) {
      throw input.error(
          "It holds raw DAQmx data of digital lines or of several devices, which is not supported. Save it scaled.");
    }
    int stride = in.getInt();
    if (offset < 0 || stride > PIECE || (long) offset + type.get().bytes() > stride) {
      throw damaged();
    }
    return new TdmsObject.Layout(type, count, count * stride, stride, offset);
  }

  private long count(ByteBuffer in) {
    if (in.getInt() != 1) {
      throw damaged();
    }
    return within(in.getLong());
  }

  private long within(long count) {
    if (count < 0 || count > Limits.BYTES) {
      throw damaged();
    }
    return count;
  }

  private void readProperty(ByteBuffer in, TdmsObject object) {
    String name = text(in);
    int code = in.getInt();
    Object value;
    if (code == STRING) {
      value = Input.shorten(text(in));
    } else {
      TdmsType type = TdmsType.of(code).orElseThrow(this::damaged);
      value = type.get(in, in.position());
      in.get(new byte[type.bytes()]);
    }
    if ((name.startsWith("wf_") || name.startsWith("NI_Scal") || name.startsWith("NI_Number"))
        && object.properties.size() < MOST_PROPERTIES) {
      Object first = object.properties.putIfAbsent(Input.shorten(name), value);
      if (first != null && name.equals("wf_increment") && !first.equals(value)) {
        throw input.error(
            "The rate of " + Input.quote(object.path) + " changes within the file. Split it.");
      }
    }
  }

  private String text(ByteBuffer in) {
    byte[] bytes = new byte[length(in)];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private int length(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw damaged();
    }
    return length;
  }

  private void chunks(
      long from, long to, boolean interleaved, boolean cut, ByteOrder order, Listener listener)
      throws IOException {
    Map<TdmsObject, TdmsObject.Layout> layouts = new LinkedHashMap<>();
    long chunk = 0;
    long row = 0;
    for (TdmsObject object : listed) {
      TdmsObject.Layout layout = object.layout;
      if (object.inSegment && layout != null && layout.count() > 0) {
        layouts.put(object, layout);
        chunk = layout.stride() > 0 ? layout.bytes() : chunk + layout.bytes();
        row += layout.type().map(TdmsType::bytes).orElse(0);
      }
    }
    if (chunk > 0 && (to - from) % chunk != 0 && !cut && !interleaved) {
      throw damaged();
    }
    for (long start = from; chunk > 0 && start < to; start += chunk) {
      long position = start;
      for (Map.Entry<TdmsObject, TdmsObject.Layout> entry : layouts.entrySet()) {
        TdmsObject.Layout layout = entry.getValue();
        if (layout.type().isEmpty()) {
          position += layout.bytes();
          continue;
        }
        TdmsType type = layout.type().get();
        long stride = layout.stride() > 0 ? layout.stride() : interleaved ? row : type.bytes();
        long first = layout.stride() > 0 ? start + layout.offset() : position;
        long count = Math.min(layout.count(), Math.floorDiv(to - first - type.bytes(), stride) + 1);
        if (count > 0) {
          listener.run(new Run(entry.getKey(), type, first, stride, count, order));
          entry.getKey().samples += count;
        }
        position += interleaved ? type.bytes() : layout.bytes();
      }
    }
  }

  /** Copies what a run holds of its channel's samples from {@code from} on. */
  void copy(Run run, long from, double[] into, DoubleUnaryOperator scaling) throws IOException {
    long first = run.object().samples;
    long end = Math.min(first + run.count(), from + into.length);
    for (long sample = Math.max(first, from); sample < end; sample++) {
      int at = load(run.position() + (sample - first) * run.stride(), run.type().bytes());
      double value = scaling.applyAsDouble(run.type().get(piece.order(run.order()), at));
      into[(int) (sample - from)] = Double.isFinite(value) ? value : Double.NaN;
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
