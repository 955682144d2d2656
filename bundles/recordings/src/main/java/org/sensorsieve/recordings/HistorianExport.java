package org.sensorsieve.recordings;

import java.io.IOException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.sensorsieve.core.data.Recording;

/** A table with a row for each reading: tag, time, value and perhaps quality, in any row order. */
final class HistorianExport {
  private static final int TIMES_KEPT = 1 << 20;

  private final Columns columns;
  private final Input input;
  private final TimeColumn time;
  private final int tag;
  private final int value;
  private final int quality;

  private HistorianExport(Columns columns, TimeColumn time, int tag, int value, int quality) {
    this.columns = columns;
    this.time = time;
    this.tag = tag;
    this.value = value;
    this.quality = quality;
    input = columns.input();
  }

  /** The recording, if the table has this shape. */
  static Optional<Recording> open(Columns columns) throws IOException {
    if (columns.table().dialect() != Dialect.PLAIN) {
      return Optional.empty();
    }
    int[] tags = columns.where(c -> ColumnNames.isTag(columns.name(c)));
    int[] values = columns.where(c -> ColumnNames.isValue(columns.name(c)));
    int[] qualities = columns.where(c -> ColumnNames.isQuality(columns.name(c)));
    int[] times = columns.where(c -> columns.isTime(c) || c == columns.statedTime());
    int[] texts = columns.where(c -> columns.kind(c) == CellKind.TEXT && !among(qualities, c));
    int tag = Arrays.stream(tags).filter(c -> among(texts, c)).findFirst().orElse(first(tags));
    if (tag < 0 || values.length != 1) {
      values =
          columns.where(
              c -> columns.kind(c) == CellKind.NUMBER && !among(times, c) && !among(qualities, c));
      tag = tag >= 0 ? tag : first(texts);
      int found = tag;
      values = Arrays.stream(values).filter(c -> c != found).toArray();
      if (tag < 0
          || times.length == 0
          || values.length == 0
          || !holdsTags(columns, tag, times, values.length)) {
        return Optional.empty();
      }
    }
    Input input = columns.input();
    if (values.length > 1
        && (values.length > 2
            || qualities.length > 0
            || columns.distinct(values[1]) > Quality.FEW_CODES)) {
      throw input.error(
          "It seems to have a row for each tag, but several columns of values. Name the columns, as in --names time,tag,value,other.");
    }
    if (columns.kind(tag) == CellKind.EMPTY) {
      throw input.error("Its " + columns.label(tag) + " names no tags.");
    }
    int quality = values.length > 1 ? values[1] : first(qualities);
    if (quality < 0 && texts.length == 2 && columns.name(texts[1]).isEmpty()) {
      quality = texts[1];
    }
    TimeColumn time =
        TimeColumn.among(columns, times)
            .filter(found -> !input.options().ignoresTimes())
            .orElseThrow(
                () ->
                    input.error(
                        "It has a row for each tag, so it needs a column of times. Name it with --time-column."));
    return Optional.of(new HistorianExport(columns, time, tag, values[0], quality).survey());
  }

  /** Without telling names: rows share their times, and the column tells those rows apart. */
  private static boolean holdsTags(Columns columns, int tag, int[] times, int valueColumns) {
    List<Line> sample = columns.table().sample();
    if (sample.stream().anyMatch(line -> line.cell(tag).isEmpty())) {
      return false;
    }
    Function<Line, List<String>> moment =
        line -> Arrays.stream(times).mapToObj(line::cell).toList();
    long moments = sample.stream().map(moment).distinct().count();
    long tagged =
        sample.stream().map(line -> List.of(moment.apply(line), line.cell(tag))).distinct().count();
    return (moments < 0.75 * sample.size() && tagged > 0.9 * sample.size())
        || (columns.name(tag).isEmpty() && valueColumns <= 2);
  }

  private static boolean among(int[] columns, int column) {
    return Arrays.stream(columns).anyMatch(c -> c == column);
  }

  private static int first(int[] columns) {
    return columns.length == 0 ? -1 : columns[0];
  }

  /** The first pass: the tags, their times and the quality codes. */
  private Recording survey() throws IOException {
    Map<String, Scattered.Times> byTag = new TreeMap<>();
    Map<String, Scattered.Times> bySpelling = new HashMap<>();
    Quality codes = new Quality(input);
    try (DataRows data = new DataRows(columns)) {
      Rows row = data.row();
      int room = Scattered.ROOM;
      for (double seconds = next(data); !Double.isNaN(seconds); seconds = next(data)) {
        String spelling = row.cell(tag);
        Scattered.Times times = bySpelling.get(spelling);
        if (times == null) {
          times = byTag.computeIfAbsent(name(row, spelling), name -> new Scattered.Times());
          bySpelling.put(spelling, times);
          Limits.checkWidth(input, bySpelling.size(), "tags");
          if (room * byTag.size() > TIMES_KEPT) {
            room /= 2;
            for (Scattered.Times known : byTag.values()) {
              known.shrink(room);
            }
          }
        }
        times.add(row.line(), seconds, room);
        if (quality >= 0) {
          codes.see(row.line(), row.cell(quality));
        }
      }
    }
    if (byTag.isEmpty()) {
      throw input.error("It has no row with a tag and a time.");
    }
    List<String> all = List.copyOf(byTag.keySet());
    List<String> sensors = Selection.names(all, Selection.of(input, all));
    Map<String, Integer> places = new HashMap<>();
    sensors.forEach(name -> places.put(name, places.size()));
    Map<String, Integer> index = new HashMap<>();
    bySpelling
        .keySet()
        .forEach(spelling -> index.put(spelling, places.getOrDefault(tidy(spelling), -1)));
    Set<String> good = codes.good();
    return Scattered.open(
        input,
        sensors,
        sensors.stream().map(byTag::get).toList(),
        listener -> scan(index, good, listener));
  }

  private String name(Rows row, String spelling) {
    if (spelling.indexOf('\ufffd') >= 0) {
      throw input.error(
          row.line(),
          "The tag "
              + Input.quote(spelling)
              + " is not "
              + columns.table().file().charset()
              + " text. Give --encoding.");
    }
    if (spelling.length() > 1000) {
      throw input.error(row.line(), "The tag is over the limit of 1,000 characters.");
    }
    return tidy(spelling);
  }

  private static String tidy(String spelling) {
    return Normalizer.normalize(ColumnNames.tidy(spelling), Normalizer.Form.NFC);
  }

  /** Moves to the next reading and returns its time, or NaN at the end. */
  private double next(DataRows data) throws IOException {
    Rows row = data.row();
    while (data.next()) {
      double seconds = time.seconds(row);
      if (Double.isNaN(seconds)
          && !columns.table().placeholders().isWord(row.cell(time.column()))) {
        data.setAside(time.problem(row), DataRows.FOOTER);
      } else if (Double.isNaN(seconds) || row.isEmpty(tag)) {
        input.warn(
            "untimed", row.line(), () -> "The row has no time or no tag. Such rows are skipped.");
      } else {
        data.accept();
        return seconds;
      }
    }
    return Double.NaN;
  }

  private void scan(Map<String, Integer> index, Set<String> good, Scattered.Listener listener)
      throws IOException {
    Placeholders placeholders = columns.table().placeholders();
    try (DataRows data = new DataRows(columns)) {
      Rows row = data.row();
      for (double seconds = next(data); !Double.isNaN(seconds); seconds = next(data)) {
        int sensor = index.getOrDefault(row.cell(tag), -1);
        if (sensor < 0) {
          continue;
        }
        double reading = row.number(value, columns.numbers());
        if (quality >= 0 && !good.contains(row.cell(quality))) {
          input.warn(
              "quality",
              row.line(),
              () ->
                  "The quality "
                      + Input.quote(row.cell(quality))
                      + " is not good. Such readings count as missing; --good-quality changes that.");
        } else if (!Double.isNaN(reading)) {
          listener.reading(
              row.line(),
              sensor,
              seconds,
              placeholders.screen(reading, Placeholders.Range.ANY, row.line()));
        } else if (Numbers.isNumber(row.cell(value))) {
          throw input.error(row.line(), data.notANumber(value));
        } else if (!placeholders.isWord(row.cell(value))) {
          input.warn(
              "text",
              row.line(),
              () ->
                  Input.quote(row.cell(value)) + " is not a number. Such values count as missing.");
        }
      }
    }
  }
}
