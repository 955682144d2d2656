package org.sensorsieve.recordings.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.Input;

/** Follows the later headers of a table that was joined from several, or written in segments. */
final class Parts {
  private final Columns columns;
  private final Input input;
  private final Optional<Header> header;
  private final int shift;
  private int count;
  private int width;
  private int needed;

  /** The rows since a later row of names, until data comes; else -1. */
  private int belowNames = -1;

  Parts(Columns columns) {
    this.columns = columns;
    input = columns.input();
    header = columns.table().names().map(Header::new);
    shift = columns.shift();
    width = columns.width();
    needed = needed(column -> column);
  }

  int count() {
    return count;
  }

  /** The columns of the present part. */
  int width() {
    return width;
  }

  /** The cells of a row of the present part, up to its last number. */
  int needed() {
    return needed;
  }

  boolean isOpening() {
    return belowNames >= 0;
  }

  /** Data has come. */
  void close() {
    belowNames = -1;
  }

  private int needed(IntUnaryOperator place) {
    return 1
        + Arrays.stream(columns.where(c -> columns.kind(c).isValue())).map(place).max().orElse(0);
  }

  /** If the row is one of names, makes the rows below follow it. */
  boolean take(RowCursor rows) {
    Optional<List<String>> found = header.flatMap(first -> first.namesIn(rows.keep()));
    if (found.isEmpty()) {
      return false;
    }
    List<String> later = found.get();
    int[] named = header.orElseThrow().placesIn(later);
    int[] places = new int[columns.width()];
    Arrays.setAll(
        places,
        c ->
            c < shift || c - shift >= named.length
                ? c
                : named[c - shift] < 0 ? -1 : named[c - shift] + shift);
    int[] lost = columns.where(c -> places[c] < 0 && columns.kind(c).isValue());
    for (int column : lost) {
      if (header.orElseThrow().changesUnit(column - shift, later)) {
        throw input.error(
            rows.line(),
            "This header gives " + columns.label(column) + " another unit. Split the file here.");
      }
    }
    String labels = SensorNames.some(Arrays.stream(lost).mapToObj(columns::label).toList());
    if (2 * lost.length >= columns.width()) {
      throw input.error(
          rows.line(),
          "This header names other columns than the first: it lacks "
              + labels
              + ". Split the file here.");
    }
    if (lost.length > 0) {
      input.warn(
          "lost column",
          rows.line(),
          () -> "This header lacks " + labels + ", which count as missing below it.");
    }
    if (later.stream().filter(name -> !name.isEmpty()).count()
        > Arrays.stream(named).filter(place -> place >= 0).count()) {
      input.warn(
          "new column",
          rows.line(),
          () -> "This header has columns that the first lacks. They are not read.");
    }
    rows.reorder(places);
    width = Math.max(later.size() + shift, 1 + Arrays.stream(places).max().orElse(0));
    needed = needed(column -> places[column]);
    belowNames = 0;
    count++;
    return true;
  }

  /** Takes in a row that stands as far below later names as one of the first header does. */
  boolean takeBelowNames(RowCursor rows) {
    Table table = columns.table();
    long namesLine = table.names().map(Line::number).orElse(0L);
    List<Line> first = table.header().stream().filter(line -> line.number() > namesLine).toList();
    if (belowNames < 0 || belowNames >= first.size()) {
      return false;
    }
    if (belowNames++ == 0) {
      for (int column : columns.where(c -> columns.kind(c) == CellKind.NUMBER)) {
        String was = first.get(0).cell(column);
        String unit = rows.cell(column);
        if (!was.isEmpty()
            && !was.equals(unit)
            && CellKind.of(unit, table.placeholders()) == CellKind.TEXT) {
          throw input.error(
              rows.line(),
              "The unit of "
                  + columns.label(column)
                  + " changes from "
                  + Input.quote(was)
                  + " to "
                  + Input.quote(unit)
                  + ". Split the file here.");
        }
      }
    }
    return true;
  }
}
