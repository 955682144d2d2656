package org.sensorsieve.lab.reproduce;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The numbers of one experiment: one CSV file, and one section of the report. */
final class ResultTable {
  /** Small line charts, one for each combination of values in the panel columns. */
  record Figure(String caption, List<String> panels, String series, String x, String y) {}

  /** One line of numbers. A number that does not exist is NaN. */
  record Row(Map<String, Object> cells) {
    Object get(String column) {
      return Objects.requireNonNull(cells.get(column), column);
    }

    double number(String column) {
      return ((Number) get(column)).doubleValue();
    }
  }

  final String name;
  final String title;
  final String method;
  final List<String> columns;
  final List<Row> rows = new ArrayList<>();
  final List<Figure> figures = new ArrayList<>();

  ResultTable(String name, String title, String method, String... columns) {
    this.name = name;
    this.title = title;
    this.method = method;
    this.columns = List.of(columns);
  }

  void add(Object... values) {
    Map<String, Object> cells = new LinkedHashMap<>();
    for (int c = 0; c < columns.size(); c++) {
      cells.put(columns.get(c), values[c]);
    }
    rows.add(new Row(cells));
  }

  void plot(String caption, List<String> panels, String series, String x, String y) {
    figures.add(new Figure(caption, panels, series, x, y));
  }

  /** The rows with the given values; the arguments are columns and values in turn. */
  List<Row> where(Object... filter) {
    return rows.stream()
        .filter(
            row ->
                IntStream.range(0, filter.length / 2)
                    .allMatch(
                        i -> text(row.get((String) filter[2 * i])).equals(text(filter[2 * i + 1]))))
        .toList();
  }

  /** A value as the CSV file spells it. */
  static String text(Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number)
          ? new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros().toPlainString()
          : "";
    }
    return value.toString();
  }
}
