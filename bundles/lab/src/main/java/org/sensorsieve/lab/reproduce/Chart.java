package org.sensorsieve.lab.reproduce;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws a figure of a table as inline SVG. Series differ in dash as well as in colour. */
final class Chart {
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#222222");
  private static final List<String> DASHES =
      List.of("none", "7 3", "2 2", "9 3 2 3", "4 4", "none");
  private static final int WIDTH = 270;
  private static final int HEIGHT = 200;
  private static final int LEFT = 46;
  private static final int RIGHT = WIDTH - 14;
  private static final int TOP = 26;
  private static final int BOTTOM = HEIGHT - 36;

  /** A range with round ticks, laid on the pixels from {@code from} to {@code to}. */
  private record Axis(double low, double high, double step, int from, int to) {
    static Axis over(double low, double high, boolean round, int from, int to) {
      double span = high > low ? high - low : 1;
      double power = Math.pow(10, Math.floor(Math.log10(span / 6)));
      double step =
          power
              * DoubleStream.of(1, 2, 5, 10)
                  .filter(m -> span / (m * power) <= 6)
                  .findFirst()
                  .orElse(10);
      return new Axis(
          low, round ? step * Math.ceil((low + span) / step) : low + span, step, from, to);
    }

    String pixel(double value) {
      return ResultTable.text(from + (to - from) * (value - low) / (high - low));
    }

    double[] ticks() {
      return IntStream.rangeClosed(
              (int) Math.ceil(low / step - 1e-9), (int) Math.floor(high / step + 1e-9))
          .mapToDouble(k -> k * step)
          .toArray();
    }
  }

  private final ResultTable.Figure figure;
  private final List<ResultTable.Row> rows;
  private final List<String> series;
  private final StringBuilder out = new StringBuilder();

  private Chart(ResultTable table, ResultTable.Figure figure) {
    this.figure = figure;
    rows = table.rows.stream().filter(row -> Double.isFinite(row.number(figure.y()))).toList();
    series =
        rows.stream().map(row -> ResultTable.text(row.get(figure.series()))).distinct().toList();
  }

  static String html(ResultTable table, ResultTable.Figure figure) {
    return new Chart(table, figure).draw();
  }

  private String draw() {
    out.append("<figure><figcaption><b>")
        .append(Report.escape(figure.caption()))
        .append("</b> by ");
    out.append(Report.escape(figure.series())).append(':');
    for (int k = 0; k < series.size(); k++) {
      out.append(" <span><svg width='30' height='10'><path d='M0 5H30' ")
          .append(stroke(k))
          .append("/></svg> ");
      out.append(Report.escape(series.get(k))).append("</span>");
    }
    Map<String, List<ResultTable.Row>> panels =
        rows.stream()
            .collect(Collectors.groupingBy(this::title, LinkedHashMap::new, Collectors.toList()));
    long across =
        figure.panels().isEmpty()
            ? 1
            : rows.stream()
                .map(row -> row.get(figure.panels().get(figure.panels().size() - 1)))
                .distinct()
                .count();
    out.append("</figcaption><div class='panels' style='--across:")
        .append(Math.max(2, across))
        .append("'>");
    panels.forEach(this::panel);
    return out.append("</div></figure>\n").toString();
  }

  private String title(ResultTable.Row row) {
    return figure.panels().stream()
        .map(
            column ->
                (column.equals(ResultColumns.KIND) ? "" : column + " ")
                    + ResultTable.text(row.get(column)))
        .collect(Collectors.joining(", "));
  }

  private void panel(String title, List<ResultTable.Row> own) {
    DoubleSummaryStatistics xs =
        own.stream().mapToDouble(row -> row.number(figure.x())).summaryStatistics();
    // Rates share one scale across the panels; counts do not.
    double top =
        (figure.y().endsWith("%") ? rows : own)
            .stream().mapToDouble(row -> row.number(figure.y())).max().orElse(1);
    Axis x = Axis.over(xs.getMin(), xs.getMax(), false, LEFT, RIGHT);
    Axis y =
        Axis.over(0, figure.y().equals(ResultColumns.DETECTION) ? 100 : top, true, BOTTOM, TOP);
    out.append(
        "<svg viewBox='0 0 %s %s' role='img' aria-label='%s'>"
            .formatted(WIDTH, HEIGHT, Report.escape(figure.caption() + " " + title)));
    text("title", (LEFT + RIGHT) / 2, 14, title);
    for (double tick : y.ticks()) {
      out.append("<path class='grid' d='M%s %sH%s'/>".formatted(LEFT, y.pixel(tick), RIGHT));
      text("left", LEFT - 5, y.pixel(tick), ResultTable.text(tick));
    }
    for (double tick : x.ticks()) {
      out.append("<path class='grid' d='M%s %sV%s'/>".formatted(x.pixel(tick), TOP, BOTTOM));
      text("", x.pixel(tick), BOTTOM + 14, ResultTable.text(tick));
    }
    text("", (LEFT + RIGHT) / 2, HEIGHT - 6, figure.x());
    out.append("<g transform='rotate(-90)'>");
    text("", -(TOP + BOTTOM) / 2, 12, figure.y());
    out.append("</g>");
    for (int k = 0; k < series.size(); k++) {
      String name = series.get(k);
      String points =
          own.stream()
              .filter(row -> ResultTable.text(row.get(figure.series())).equals(name))
              .map(row -> x.pixel(row.number(figure.x())) + "," + y.pixel(row.number(figure.y())))
              .collect(Collectors.joining(" "));
      out.append(
          "<polyline points='%s' %s><title>%s</title></polyline>"
              .formatted(points, stroke(k), Report.escape(name)));
    }
    out.append("</svg>");
  }

  private void text(String style, Object x, Object y, String text) {
    out.append(
        "<text class='%s' x='%s' y='%s'>%s</text>".formatted(style, x, y, Report.escape(text)));
  }

  private static String stroke(int series) {
    return "fill='none' stroke-width='1.8' stroke='%s' stroke-dasharray='%s'"
        .formatted(COLOURS.get(series % COLOURS.size()), DASHES.get(series % DASHES.size()));
  }
}
