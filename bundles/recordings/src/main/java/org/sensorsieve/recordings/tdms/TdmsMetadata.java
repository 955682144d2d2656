package org.sensorsieve.recordings.tdms;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;

/**
 * Parses what a segment says about its objects. No length in it is trusted before it is checked.
 */
final class TdmsMetadata {
  private static final int NO_DATA = -1;
  private static final int AS_BEFORE = 0;
  private static final int DAQMX_SCALER = 0x1269;
  private static final int DAQMX_DIGITAL = 0x126a;
  private static final int MOST_BUFFERS = 256;
  private static final int WIDEST_BUFFER = 1 << 18;

  private final Input input;
  private final ByteBuffer in;
  private final int extendedBytes;
  private boolean metExtended;

  /**
   * What a segment says about one object.
   *
   * @param layout empty if it is as before, or there is no data
   * @param properties those that bear on reading: each a Double or a String
   */
  record Entry(
      String path,
      boolean hasData,
      Optional<TdmsObject.Layout> layout,
      Map<String, Object> properties) {}

  private TdmsMetadata(Input input, ByteBuffer in, int extendedBytes) {
    this.input = input;
    this.in = in.rewind();
    this.extendedBytes = extendedBytes;
  }

  /**
   * The entries, or nothing if the bytes are damaged. Only their length tells how wide an extended
   * float is.
   */
  static Optional<List<Entry>> parse(Input input, ByteBuffer bytes) {
    TdmsMetadata narrow = new TdmsMetadata(input, bytes, 10);
    Optional<List<Entry>> entries = narrow.entries();
    return narrow.metExtended && (entries.isEmpty() || bytes.hasRemaining())
        ? new TdmsMetadata(input, bytes, 16).entries().or(() -> entries)
        : entries;
  }

  private Optional<List<Entry>> entries() {
    List<Entry> entries = new ArrayList<>();
    try {
      for (int count = length(); count > 0; count--) {
        String path = text();
        int index = in.getInt();
        Optional<TdmsObject.Layout> layout =
            index == NO_DATA || index == AS_BEFORE
                ? Optional.empty()
                : Optional.of(
                    index == DAQMX_SCALER || index == DAQMX_DIGITAL
                        ? daqmxLayout(index == DAQMX_DIGITAL)
                        : layout());
        Map<String, Object> properties = new HashMap<>();
        for (int left = length(); left > 0; left--) {
          readProperty(properties);
        }
        entries.add(new Entry(path, index != NO_DATA, layout, properties));
        SizeLimits.checkWidth(input, entries.size(), "channels");
      }
      return Optional.of(entries);
    } catch (BufferUnderflowException | IndexOutOfBoundsException damaged) {
      return Optional.empty();
    }
  }

  private TdmsObject.Layout layout() {
    int code = in.getInt();
    long count = count();
    if (code == TdmsType.STRING) {
      return new TdmsObject.Layout(
          Optional.empty(), count, within(in.getLong(), SizeLimits.BYTES), 0, 0, 0);
    }
    TdmsType type = type(code);
    within(type.bytes() - 1, Long.MAX_VALUE);
    return new TdmsObject.Layout(Optional.of(type), count, count * type.bytes(), 0, 0, 0);
  }

  /** Each device fills a buffer of rows, and the buffers follow each other in a chunk. */
  private TdmsObject.Layout daqmxLayout(boolean digital) {
    in.getInt();
    long count = count();
    int scalers = in.getInt();
    Optional<TdmsType> type = TdmsType.ofDaqmx(in.getInt());
    int buffer = in.getInt();
    int offset = in.getInt();
    in.getLong();
    if (digital || scalers != 1 || type.isEmpty()) {
      throw input.error(
          "It holds raw DAQmx data of digital lines or counters, which is not supported. Save it scaled.");
    }
    int[] widths = new int[(int) within(in.getInt(), MOST_BUFFERS)];
    Arrays.setAll(widths, b -> (int) within(in.getInt(), WIDEST_BUFFER));
    within(offset, widths[buffer] - type.get().bytes());
    return new TdmsObject.Layout(
        type, count, count * widths[buffer], widths[buffer], buffer, offset);
  }

  private long count() {
    within(in.getInt() - 1L, 0);
    return within(in.getLong(), SizeLimits.BYTES);
  }

  private void readProperty(Map<String, Object> properties) {
    String name = text();
    int code = in.getInt();
    Object value;
    if (code == TdmsType.STRING) {
      value = Input.shorten(text());
    } else {
      TdmsType type = type(code);
      value = type.get(in, in.position());
      in.get(new byte[type.bytes()]);
    }
    if (TdmsObject.bearsOnReading(name) && properties.size() < TdmsObject.MOST_PROPERTIES) {
      properties.put(Input.shorten(name), value);
    }
  }

  private TdmsType type(int code) {
    metExtended |= TdmsType.EXTENDED.contains(code);
    return TdmsType.of(code, extendedBytes).orElseThrow(IndexOutOfBoundsException::new);
  }

  private String text() {
    byte[] bytes = new byte[length()];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private int length() {
    return (int) within(in.getInt(), in.remaining());
  }

  private static long within(long value, long most) {
    if (value < 0 || value > most) {
      throw new IndexOutOfBoundsException(value);
    }
    return value;
  }
}
