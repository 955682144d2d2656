package org.sensorsieve.recordings.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The header of a .npy array. It is matched against patterns, never evaluated.
 *
 * @param offset of the first element
 * @param bytes of an element
 * @param fields one without a name for a plain array
 */
record NpyHeader(long offset, long bytes, boolean fortran, List<Long> shape, List<Field> fields) {
  static final String MAGIC = "\u0093NUMPY";

  private static final int LONGEST = 1 << 20;
  private static final String TYPE = "'([<>|=])([a-zA-Z])(\\d{0,6})(?:\\[(\\w+)\\])?'";
  private static final Pattern PLAIN = Pattern.compile("'descr': *" + TYPE);
  private static final Pattern FIELD =
      Pattern.compile("\\G[, ]*\\(['\"]([^'\"]*)['\"], *" + TYPE + "(?:, *\\((\\d{1,6}),\\))?\\)");
  private static final Pattern FIELDS = Pattern.compile("'descr': *\\[");
  private static final Pattern SHAPE = Pattern.compile("'shape': *\\(([\\dL, ]{0,200})\\)");
  private static final Pattern ORDER = Pattern.compile("'fortran_order': *(True|False)");

  /**
   * A part of an element.
   *
   * @param family NumPy's letter for the kind of type
   * @param unit of a time
   * @param count how many of the type follow each other
   */
  record Field(
      String name, ByteOrder order, char family, int bytes, String unit, long offset, int count) {}

  /** Reads the header; empty if it is damaged, or has types within types. */
  static Optional<NpyHeader> read(InputStream in) throws IOException {
    byte[] lead = in.readNBytes(8);
    if (lead.length < 8 || !new String(lead, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
      return Optional.empty();
    }
    int width = lead[6] == 1 ? 2 : 4;
    int length =
        ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(width), 4))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    if (length < 0 || length > LONGEST) {
      return Optional.empty();
    }
    String text =
        new String(
            in.readNBytes(length),
            lead[6] < 3 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
    Matcher shape = SHAPE.matcher(text);
    Matcher order = ORDER.matcher(text);
    List<Field> fields = fields(text);
    if (!shape.find() || !order.find() || fields.isEmpty()) {
      return Optional.empty();
    }
    List<Long> sizes =
        Stream.of(shape.group(1).split("[L, ]+"))
            .filter(size -> !size.isEmpty())
            .map(size -> size.length() > 12 ? Long.MAX_VALUE : Long.parseLong(size))
            .toList();
    Field last = fields.get(fields.size() - 1);
    return Optional.of(
        new NpyHeader(
            8L + width + length,
            last.offset + (long) last.bytes * last.count,
            order.group(1).equals("True"),
            sizes,
            fields));
  }

  private static List<Field> fields(String text) {
    Matcher plain = PLAIN.matcher(text);
    if (plain.find()) {
      return List.of(field("", plain, 1, 0, 1));
    }
    Matcher list = FIELDS.matcher(text);
    if (!list.find()) {
      return List.of();
    }
    String rest = text.substring(list.end());
    List<Field> fields = new ArrayList<>();
    long offset = 0;
    int end = 0;
    for (Matcher item = FIELD.matcher(rest); item.find(); end = item.end()) {
      Field field =
          field(
              item.group(1),
              item,
              2,
              offset,
              item.group(6) == null ? 1 : Integer.parseInt(item.group(6)));
      offset += (long) field.bytes * field.count;
      fields.add(field);
    }
    return rest.startsWith("]", end) ? fields : List.of();
  }

  private static Field field(String name, Matcher type, int group, long offset, int count) {
    char family = type.group(group + 1).charAt(0);
    int size =
        type.group(group + 2).isEmpty() ? Long.BYTES : Integer.parseInt(type.group(group + 2));
    return new Field(
        name,
        type.group(group).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        family,
        family == 'U' ? 4 * size : size,
        Objects.requireNonNullElse(type.group(group + 3), ""),
        offset,
        count);
  }

  /** The bytes of the whole array with its header. */
  double total() {
    return offset
        + shape.stream().mapToDouble(Long::doubleValue).reduce((double) bytes, (a, b) -> a * b);
  }
}
