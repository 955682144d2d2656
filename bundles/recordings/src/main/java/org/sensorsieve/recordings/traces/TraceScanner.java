package org.sensorsieve.recordings.traces;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Numbers;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.input.TextFile;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.SampleBeat;
import org.sensorsieve.recordings.time.Stamp;

/** One pass over the blocks of a {@link TraceFile}. */
final class TraceScanner implements Closeable {
  private static final int LONGEST_LINE = 4096;
  private static final int MOST_KEYS = 1000;
  private static final Pattern TIMESERIES =
      Pattern.compile(
          "TIMESERIES ([^,]*), *(\\d+) samples, *(\\S+) sps, *([^,]+),[^,]*(?:,[^,]*(?:,([^,]*))?)?.*");
  private static final Pattern SEPARATORS = Pattern.compile("[\\s,;|]+");

  private final Input input;
  private final BufferedReader reader;
  private final Placeholders placeholders;
  private final StringBuilder buffer = new StringBuilder();
  private long line;

  /** The next line that is not blank; empty at the end. */
  private String text = "";

  private record Header(
      long line, String name, double count, double rate, double start, String unit) {}

  TraceScanner(TextFile file) throws IOException {
    input = file.input();
    placeholders = new Placeholders(input);
    reader = new BufferedReader(file.open());
  }

  boolean hasNext() throws IOException {
    if (line == 0) {
      advance();
    }
    return !text.isEmpty();
  }

  /** Reads a block, and keeps the values that fit. */
  Channel next(@Nullable Target into) throws IOException {
    if (!hasNext()) {
      throw new EOFException();
    }
    Header header = text.startsWith("#") ? geoCsv() : timeSeries();
    if (!Rates.isPlausible(header.rate()) || Double.isNaN(header.start())) {
      throw input.error(
          header.line(), "The header of this block has no sample rate or no start time.");
    }
    long count = 0;
    for (; !text.isEmpty() && !text.startsWith("#") && !text.startsWith("TIMESERIES"); advance()) {
      List<String> cells = SEPARATORS.splitAsStream(text).toList();
      boolean timed = cells.size() > 1 && cells.get(0).contains(":");
      if (timed
          && (cells.size() > 2
              || !(Math.abs((time(cells.get(0)) - header.start()) * header.rate() - count)
                  <= SampleBeat.JITTER))) {
        throw input.error(
            line,
            "This is not the next sample by the header of its block. Begin a new block after a gap.");
      }
      for (String cell : cells.subList(timed ? 1 : 0, cells.size())) {
        double value = Numbers.POINT.parse(cell);
        if (Double.isNaN(value) && !placeholders.isWord(cell)) {
          throw input.error(line, Input.quote(cell) + " is not a number.");
        }
        if (into != null) {
          into.put(count, value);
        }
        count++;
      }
    }
    if (!Double.isNaN(header.count()) && header.count() != count) {
      throw input.error(
          header.line(),
          "The block declares "
              + SampleBeat.plain(header.count())
              + " samples, but holds "
              + count
              + ". It is damaged or cut short.");
    }
    return Channel.unbroken(
        "",
        ColumnNames.tidy(header.name()),
        Channel.Role.NUMBERS,
        count,
        header.rate(),
        header.start(),
        header.unit().strip());
  }

  private Header timeSeries() throws IOException {
    Matcher fields = TIMESERIES.matcher(text);
    if (!fields.matches()) {
      throw input.error(line, "The header of this block is damaged.");
    }
    Header header =
        new Header(
            line,
            fields.group(1),
            Double.parseDouble(fields.group(2)),
            Numbers.POINT.parse(fields.group(3)),
            time(fields.group(4)),
            Objects.requireNonNullElse(fields.group(5), ""));
    advance();
    return header;
  }

  private Header geoCsv() throws IOException {
    long first = line;
    Map<String, String> keys = new HashMap<>();
    for (; text.startsWith("#") && line - first < MOST_KEYS; advance()) {
      String[] pair = text.substring(1).split(":", 2);
      keys.put(pair[0].strip().toLowerCase(Locale.ROOT), pair[pair.length - 1].strip());
    }
    boolean namesColumns =
        !text.isEmpty() && Character.isLetter(text.charAt(0)) && !placeholders.isWord(text);
    if (namesColumns) {
      advance();
    }
    return new Header(
        first,
        keys.getOrDefault("sid", ""),
        Numbers.POINT.parse(keys.getOrDefault("sample_count", "")),
        Numbers.POINT.parse(keys.getOrDefault("sample_rate_hz", "")),
        time(keys.getOrDefault("start_time", "")),
        keys.getOrDefault("field_unit", "").replaceFirst(".*[,;|\\t]", ""));
  }

  /** All of these formats have their times in UTC. */
  private static double time(String stamp) {
    return Stamp.parse(stamp.strip())
        .map(parsed -> Epochs.checked(parsed.epoch("ymd")))
        .orElse(Double.NaN);
  }

  private void advance() throws IOException {
    text = "";
    for (int c = 0; text.isEmpty() && c >= 0; ) {
      line++;
      buffer.setLength(0);
      for (c = reader.read(); c >= 0 && c != '\n'; c = reader.read()) {
        if (buffer.append((char) c).length() > LONGEST_LINE) {
          throw input.error(line, "The line is too long for SLIST or GeoCSV.");
        }
      }
      text = buffer.toString().strip();
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
