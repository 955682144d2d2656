package org.sensorsieve.recordings;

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

/** One pass over the datasets of a Universal File. */
final class UffScanner implements Closeable {
  private static final List<String> DIRECTIONS = List.of("", "X", "Y", "Z", "RX", "RY", "RZ");
  private static final int LONGEST_LINE = 4096;
  private static final int HEADER_LINES = 11;

  private final TextFile file;
  private final Input input;
  private final Reader reader;
  private final char[] buffer = new char[1 << 16];
  private final char[] text = new char[LONGEST_LINE];
  private int position;
  private int end;
  private int length;
  private long line;

  /**
   * The header of a time response.
   *
   * @param point the response's entity, node and direction, or empty text
   * @param bytes of a binary value, or 0 for text
   */
  record Channel(
      long line,
      String title,
      String point,
      long count,
      double start,
      double rate,
      int bytes,
      ByteOrder order) {}

  UffScanner(TextFile file) throws IOException {
    this.file = file;
    input = file.input();
    reader = file.open();
  }

  /** Moves to the values of the next time response. */
  Optional<Channel> next() throws IOException {
    while (readLine()) {
      if (!isDelimiter() || !readLine()) {
        continue;
      }
      List<String> type = words(current());
      boolean binary = type.get(0).equals("58b");
      if (binary || type.get(0).equals("58")) {
        Optional<Channel> channel = header(binary ? type : List.of());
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

  private Optional<Channel> header(List<String> binary) throws IOException {
    long first = line;
    List<String> records = new ArrayList<>();
    while (records.size() < HEADER_LINES) {
      if (!readLine()) {
        throw input.error(line, "The file ends within the header of a dataset.");
      }
      records.add(current());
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
    double rate = form.size() < 5 ? Double.NaN : Cadence.statedRate(form.get(4).replace('D', 'E'));
    if (number(form, 2) != 1 || Double.isNaN(rate)) {
      throw input.error(
          first + 7, "The samples are not evenly spaced. Export them with a fixed step.");
    }
    if (!binary.isEmpty()
        && (number(binary, 2) != 2 || !file.charset().equals(StandardCharsets.ISO_8859_1))) {
      throw input.error(first, "These binary values cannot be read. Export the file as ASCII.");
    }
    return Optional.of(
        new Channel(
            first,
            named(records.get(0)),
            point(response),
            (long) Math.max(0, number(form, 1)),
            number(form, 3),
            rate,
            binary.isEmpty() ? 0 : ordinate == 2 ? Float.BYTES : Double.BYTES,
            !binary.isEmpty() && number(binary, 1) == 2
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN));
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

  private static String named(String field) {
    String name = ColumnNames.tidy(field);
    return name.equalsIgnoreCase("NONE") ? "" : name;
  }

  /** Reads the channel's values, and keeps those from {@code from} on that fit. */
  void values(Channel channel, long from, double[] into) throws IOException {
    long count = channel.bytes() == 0 ? textValues(from, into) : binaryValues(channel, from, into);
    if (count < channel.count() || count > channel.count() + 5) {
      throw input.error(
          channel.line(),
          "The dataset declares "
              + channel.count()
              + " values, but holds "
              + count
              + ". It is damaged or cut short.");
    }
    // Some writers fill up the last line with zeros.
    for (long i = Math.max(from, channel.count()); i < count && i - from < into.length; i++) {
      into[(int) (i - from)] = Double.NaN;
    }
  }

  private long textValues(long from, double[] into) throws IOException {
    long count = 0;
    while (readLine() && !isDelimiter()) {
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
        keep(value, count++ - from, into);
      }
    }
    return count;
  }

  private long binaryValues(Channel channel, long from, double[] into) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(channel.bytes()).order(channel.order());
    for (long i = 0; i < channel.count(); i++) {
      for (int b = 0; b < channel.bytes(); b++) {
        bytes.put(b, readByte());
      }
      keep(channel.bytes() == Float.BYTES ? bytes.getFloat(0) : bytes.getDouble(0), i - from, into);
    }
    skipDataset();
    return channel.count();
  }

  private static void keep(double value, long index, double[] into) {
    if (index >= 0 && index < into.length && Double.isFinite(value)) {
      into[(int) index] = value;
    }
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
    line++;
    length = 0;
    for (int c = peek(); c >= 0 && c != '\n' && c != '\r'; c = peek()) {
      if (length == LONGEST_LINE) {
        throw input.error(line, "The line is too long for a Universal File.");
      }
      text[length++] = buffer[position++];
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
