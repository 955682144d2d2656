package org.sensorsieve.recordings.uff;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TextFile;
import org.sensorsieve.recordings.input.TimeUnits;
import org.sensorsieve.recordings.time.StatedStep;

/** One pass over the datasets of a Universal File. */
final class UffScanner implements Closeable {
  private static final List<String> DIRECTIONS = List.of("", "X", "Y", "Z", "RX", "RY", "RZ");
  private static final int LONGEST_LINE = 4096;
  private static final int HEADER_LINES = 11;
  private static final int UNIT_LABEL = 47;

  /** Some writers fill up the last line of values with zeros. */
  private static final int PADDING = 5;

  /** Lines that are passed over in a row: enough for a mesh of millions of nodes. */
  private static final int MOST_SKIPPED = 20_000_000;

  private final TextFile file;
  private final Input input;
  private final Reader reader;
  private final char[] buffer = new char[1 << 16];
  private final char[] text = new char[LONGEST_LINE];
  private int position;
  private int end;
  private int length;
  private long line;
  private long lastUseful;

  /**
   * The header of a time response.
   *
   * @param point the response's entity, node and direction, or empty text
   * @param bytes of a binary value, or 0 for text
   * @param timeBytes the same of the time before each value
   * @param listedUnit the seconds in the unit of those times; NaN if it lists none, and has a rate
   */
  record Response(
      long line,
      String title,
      String point,
      long count,
      double start,
      double rate,
      String unit,
      int bytes,
      ByteOrder order,
      int timeBytes,
      double listedUnit) {
    boolean listsTimes() {
      return !Double.isNaN(listedUnit);
    }
  }

  /** Hears the numbers of a dataset in their order. */
  private interface Sink {
    void put(long index, double number);
  }

  UffScanner(TextFile file) throws IOException {
    this.file = file;
    input = file.input();
    reader = file.open();
  }

  /** Moves to the values of the next time response. */
  Optional<Response> next() throws IOException {
    while (readLine()) {
      if (!isDelimiter() || !readLine()) {
        continue;
      }
      List<String> type = words(current());
      boolean binary = type.get(0).equals("58b");
      if (binary || type.get(0).equals("58")) {
        Optional<Response> channel = header(binary ? type : List.of());
        if (channel.isPresent()) {
          return channel;
        }
        for (long i = binary ? (long) number(type, 4) : 0; i > 0; i--) {
          readByte();
        }
      }
      skipDataset();
    }
    return Optional.empty();
  }

  private Optional<Response> header(List<String> binary) throws IOException {
    long first = line;
    List<String> records = new ArrayList<>();
    while (records.size() < HEADER_LINES) {
      if (!readLine()) {
        throw input.error(line, "The file ends within the header of a dataset.");
      }
      records.add(decoded(current()));
    }
    String response = records.get(5) + " ".repeat(56);
    List<String> form = words(records.get(6));
    double function = number(words(response.substring(0, 5)), 0);
    double axis = number(words(records.get(7)), 0);
    double ordinate = number(form, 0);
    if (function > 1 || (axis != 0 && axis != 17) || (ordinate != 2 && ordinate != 4)) {
      input.warn(
          "not time", first, () -> "Functions that are not real time responses are skipped.");
      return Optional.empty();
    }
    double unit = input.options().timeUnit().orElse(TimeUnits.seconds(records.get(7)).orElse(1));
    double rate =
        form.size() < 5 ? Double.NaN : StatedStep.of(form.get(4).replace('D', 'E'), unit).rate();
    boolean listed = number(form, 2) == 0;
    if (!listed && Double.isNaN(rate)) {
      throw input.error(first + 7, "The samples have no step. Export them with a fixed one.");
    }
    long count = (long) Math.max(0, number(form, 1));
    int bytes = binary.isEmpty() ? 0 : ordinate == 2 ? Float.BYTES : Double.BYTES;
    // By the standard a time is a float, but some write it as wide as the value.
    boolean wide = bytes == Double.BYTES && number(binary, 4) == 2.0 * bytes * count;
    if (!binary.isEmpty()
        && (number(binary, 2) != 2 || !file.charset().equals(StandardCharsets.ISO_8859_1))) {
      throw input.error(first, "These binary values cannot be read. Export the file as ASCII.");
    }
    return Optional.of(
        new Response(
            first,
            named(records.get(0)),
            point(response),
            count,
            Math.abs(number(form, 3)) < SizeLimits.BYTES ? number(form, 3) * unit : 0,
            listed ? Double.NaN : rate,
            records.get(8).substring(Math.min(UNIT_LABEL, records.get(8).length())).strip(),
            bytes,
            !binary.isEmpty() && number(binary, 1) == 2
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN,
            !listed || bytes == 0 ? 0 : wide ? Double.BYTES : Float.BYTES,
            listed ? unit : Double.NaN));
  }

  /** Record 6 has the entity in columns 32 to 41, the node in the next 10, the direction in 4. */
  private static String point(String response) {
    String entity = named(response.substring(31, 41));
    String node = response.substring(41, 51).strip();
    double direction = Numbers.POINT.parse(response.substring(51, 55).strip());
    boolean numbered = !node.isEmpty() && !node.equals("0");
    String name = numbered ? (entity.isEmpty() ? node : entity + ":" + node) : entity;
    boolean directed = Math.abs(direction) >= 1 && Math.abs(direction) < DIRECTIONS.size();
    return name.isEmpty() || !directed
        ? name
        : name + (direction < 0 ? ":-" : ":+") + DIRECTIONS.get((int) Math.abs(direction));
  }

  /** A line of a file that is read byte for byte, as the text that it is. */
  private String decoded(String raw) {
    if (!file.charset().equals(StandardCharsets.ISO_8859_1)) {
      return raw;
    }
    byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
    String text = new String(bytes, input.options().encoding().orElse(StandardCharsets.UTF_8));
    return text.indexOf('\ufffd') < 0 ? text : new String(bytes, TextFile.WESTERN);
  }

  private static String named(String field) {
    String name = ColumnNames.tidy(field);
    return name.equalsIgnoreCase("NONE") ? "" : name;
  }

  /**
   * Reads the channel's values and any times that it lists, in seconds, and keeps those that fit.
   */
  void values(Response channel, @Nullable Target into, @Nullable Target times) throws IOException {
    int each = channel.listsTimes() ? 2 : 1;
    Sink sink =
        (index, number) -> {
          boolean time = index % each < each - 1;
          Target target = time ? times : into;
          if (target != null) {
            target.put(index / each, time ? number * channel.listedUnit() : number);
          }
        };
    long count =
        (channel.bytes() == 0
                ? textValues(each * (channel.count() + PADDING), sink)
                : binaryValues(channel, sink))
            / each;
    if (count < channel.count() || count > channel.count() + PADDING) {
      throw input.error(
          channel.line(),
          "The dataset declares "
              + channel.count()
              + " values, but holds "
              + count
              + ". It is damaged or cut short.");
    }
  }

  private long textValues(long most, Sink sink) throws IOException {
    long count = 0;
    while (count <= most + 1 && readLine() && !isDelimiter()) {
      lastUseful = length > 0 ? line : lastUseful;
      for (int i = 0; i < length; ) {
        if (text[i] <= ' ') {
          i++;
          continue;
        }
        int start = i++;
        // Fields have a fixed width, so a minus sign may follow the last number without a space.
        while (i < length && text[i] > ' ' && (text[i] != '-' || Character.isLetter(text[i - 1]))) {
          i++;
        }
        double value = Numbers.EITHER.parse(text, start, i);
        if (Double.isNaN(value)
            && !new Placeholders(input).isWord(new String(text, start, i - start))) {
          throw input.error(
              line, Input.quote(new String(text, start, i - start)) + " is not a number.");
        }
        sink.put(count++, value);
      }
    }
    return count;
  }

  private long binaryValues(Response channel, Sink sink) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES).order(channel.order());
    long count = 0;
    for (long i = 0; i < channel.count(); i++) {
      if (channel.listsTimes()) {
        sink.put(count++, binaryNumber(bytes, channel.timeBytes()));
      }
      sink.put(count++, binaryNumber(bytes, channel.bytes()));
    }
    skipDataset();
    return count;
  }

  private double binaryNumber(ByteBuffer bytes, int width) throws IOException {
    for (int b = 0; b < width; b++) {
      bytes.put(b, readByte());
    }
    return width == Float.BYTES ? bytes.getFloat(0) : bytes.getDouble(0);
  }

  private void skipDataset() throws IOException {
    boolean more = readLine();
    while (more && !isDelimiter()) {
      more = readLine();
    }
  }

  private double number(List<String> words, int index) {
    double value = index < words.size() ? Numbers.EITHER.parse(words.get(index)) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw input.error(line, "The header of the dataset above this line is damaged.");
    }
    return value;
  }

  private static List<String> words(String record) {
    return List.of(record.strip().split("\\s+|(?<=\\d)(?=-)"));
  }

  private boolean isDelimiter() {
    return length >= 2 && length <= 6 && text[length - 1] == '1' && current().strip().equals("-1");
  }

  private String current() {
    return new String(text, 0, length);
  }

  /** Reads a line without its trailing spaces. */
  private boolean readLine() throws IOException {
    if (peek() < 0) {
      return false;
    }
    if (++line - lastUseful > MOST_SKIPPED) {
      throw input.error(
          line,
          "The 20 million lines above hold no time response, which is the limit. Export the responses alone.");
    }
    length = 0;
    for (int c = peek(); c >= 0 && c != '\n' && c != '\r'; c = peek()) {
      if (length == LONGEST_LINE) {
        throw input.error(line, "The line is too long for a Universal File.");
      }
      text[length] = buffer[position++];
      // A power cut leaves zeros at the end.
      length += length == 0 && text[0] == 0 ? 0 : 1;
    }
    if (peek() == '\r') {
      position++;
    }
    if (peek() == '\n') {
      position++;
    }
    while (length > 0 && text[length - 1] <= ' ') {
      length--;
    }
    return true;
  }

  private byte readByte() throws IOException {
    if (peek() < 0) {
      throw new EOFException();
    }
    return (byte) buffer[position++];
  }

  private int peek() throws IOException {
    if (position == end) {
      position = 0;
      end = Math.max(0, reader.read(buffer));
    }
    return position < end ? buffer[position] : -1;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
