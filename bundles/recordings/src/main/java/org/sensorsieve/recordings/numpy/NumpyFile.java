package org.sensorsieve.recordings.numpy;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.arrays.ArrayFile;
import org.sensorsieve.recordings.arrays.ArrayRecording;
import org.sensorsieve.recordings.arrays.NamedArray;
import org.sensorsieve.recordings.arrays.Strided;
import org.sensorsieve.recordings.input.ByteSource;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.NumberType;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TimeUnits;

/** One .npy array, or the arrays of a .npz. Python objects are never unpickled. */
public final class NumpyFile implements ArrayFile {
  private static final String PICKLED =
      "holds Python objects, which are never unpickled. Save plain arrays, as with numpy.savez(file, data=data, fs=fs)";
  private static final int MOST_TEXT_BYTES = 1 << 27;

  private final Map<NamedArray, Stored> stored = new LinkedHashMap<>();
  private final List<NamedArray> variables;

  private record Stored(Input input, NpyHeader header, NpyHeader.Field field) {}

  private NumpyFile(Input file, Map<String, Input> arrays) throws IOException {
    for (Map.Entry<String, Input> array : arrays.entrySet()) {
      add(array.getKey(), array.getValue());
      ArrayFile.checkCount(file, stored.size());
    }
    variables = List.copyOf(stored.keySet());
  }

  public static boolean recognises(String head) {
    return head.startsWith(NpyHeader.MAGIC);
  }

  /** Whether a zip with these members is a .npz, and not an archive of recordings. */
  public static boolean isNpz(ByteSource zip, List<String> members) {
    return !members.isEmpty()
        && members.stream().allMatch(name -> name.endsWith(".npy"))
        && !zip.leaf().toLowerCase(Locale.ROOT).endsWith(".zip");
  }

  public static Recording open(Input input) throws IOException {
    NumpyFile file = new NumpyFile(input, Map.of("", input));
    return ArrayRecording.open(input, () -> file);
  }

  public static Recording open(Input input, List<String> members) throws IOException {
    SizeLimits.checkWidth(input, members.size(), "arrays");
    Map<String, Input> arrays = new LinkedHashMap<>();
    members.forEach(
        name -> arrays.put(ColumnNames.tidy(name.replaceFirst("\\.npy$", "")), input.member(name)));
    NumpyFile file = new NumpyFile(input, arrays);
    return ArrayRecording.open(input, () -> file);
  }

  private void add(String path, Input input) throws IOException {
    NpyHeader header;
    try (InputStream in = input.bytes()) {
      header =
          NpyHeader.read(in)
              .orElseThrow(
                  () ->
                      input.error(
                          "Its NumPy header is damaged, or has fields within fields. Save it as a plain array."));
    }
    boolean pickled = header.fields().stream().anyMatch(field -> field.family() == 'O');
    if (!pickled && header.total() > input.mostBytes()) {
      throw new EOFException();
    }
    for (NpyHeader.Field field : header.fields()) {
      long[] shape =
          LongStream.concat(
                  header.shape().stream().mapToLong(Long::longValue), LongStream.of(field.count()))
              .toArray();
      String name = field.name().isEmpty() ? path : NamedArray.join(path, field.name());
      NamedArray variable = NamedArray.of(name, kind(field), shape);
      if (pickled || variable.kind() == NamedArray.Kind.UNREAD) {
        String why =
            pickled
                ? PICKLED
                : !variable.why().isEmpty()
                    ? variable.why()
                    : "is complex, or of another type that is not read. Save it as real numbers";
        // A list of names is often pickled. It must not pass for the readings.
        variable = NamedArray.unread(name, pickled ? 1 : variable.size(), why);
      }
      if (field.family() != 'V') {
        stored.put(variable, new Stored(input, header, field));
      }
    }
  }

  private static NamedArray.Kind kind(NpyHeader.Field field) {
    return switch (field.family()) {
      case 'U', 'S' -> NamedArray.Kind.TEXT;
      case 'b' -> type(field).map(type -> NamedArray.Kind.FLAG).orElse(NamedArray.Kind.UNREAD);
      case 'M', 'm' ->
          type(field).isPresent() && unit(field) > 0
              ? NamedArray.Kind.TIME
              : NamedArray.Kind.UNREAD;
      default -> type(field).map(NamedArray::kindOf).orElse(NamedArray.Kind.UNREAD);
    };
  }

  private static Optional<NumberType> type(NpyHeader.Field field) {
    return NumberType.of("bMm".indexOf(field.family()) >= 0 ? 'i' : field.family(), field.bytes());
  }

  /** The seconds in one count of a time, whose unit may be a multiple such as 10m. */
  private static double unit(NpyHeader.Field field) {
    String bare = field.unit().replaceFirst("^\\d{1,9}", "");
    String multiple = field.unit().substring(0, field.unit().length() - bare.length());
    double seconds =
        switch (bare) {
          case "m" -> 60;
          case "W" -> 7 * 86_400;
          default -> TimeUnits.seconds(bare).orElse(Double.NaN);
        };
    return multiple.isEmpty() ? seconds : seconds * Integer.parseInt(multiple);
  }

  @Override
  public List<NamedArray> variables() {
    return variables;
  }

  @Override
  public void read(NamedArray variable, Block block, Sink sink) throws IOException {
    Stored array = Objects.requireNonNull(stored.get(variable));
    NpyHeader header = array.header;
    NpyHeader.Field field = array.field;
    double unit = unit(field);
    // The least whole number stands for "not a time".
    Sink scaled =
        variable.kind() != NamedArray.Kind.TIME
            ? sink
            : (row, column, count) ->
                sink.put(row, column, count == (double) Long.MIN_VALUE ? Double.NaN : count * unit);
    boolean withinElement = field.count() > 1;
    boolean byColumn = header.fortran() && !withinElement && variable.columns() > 1;
    long step = withinElement ? field.bytes() : header.bytes();
    long rowBytes =
        withinElement && variable.columns() > 1
            ? header.bytes()
            : step * (byColumn ? variable.rows() : variable.columns());
    Strided numbers =
        new Strided(
            type(field).orElseThrow(),
            field.order(),
            header.offset() + field.offset(),
            rowBytes,
            step);
    try (InputStream in = array.input.bytes()) {
      numbers.read(
          in,
          byColumn ? block.transposed() : block,
          byColumn ? (row, column, value) -> scaled.put(column, row, value) : scaled);
    }
  }

  @Override
  public List<String> texts(NamedArray variable) throws IOException {
    Stored array = Objects.requireNonNull(stored.get(variable));
    NpyHeader.Field field = array.field;
    if (field.count() > 1 || (double) variable.size() * field.bytes() > MOST_TEXT_BYTES) {
      return List.of();
    }
    Charset charset =
        field.family() == 'S'
            ? StandardCharsets.UTF_8
            : Charset.forName(field.order().equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE");
    List<String> texts = new ArrayList<>();
    try (InputStream in = array.input.bytes()) {
      in.skipNBytes(array.header.offset() + field.offset());
      for (long i = 0; i < Math.min(MOST_TEXTS, variable.size()); i++) {
        in.skipNBytes(i == 0 ? 0 : array.header.bytes() - field.bytes());
        texts.add(new String(in.readNBytes(field.bytes()), charset).replace("\0", ""));
      }
    }
    return texts;
  }

  @Override
  public void close() {
    // Each read opens the file by itself.
  }
}
