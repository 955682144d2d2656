package org.sensorsieve.recordings.table;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.time.Stamp;

/** Decides whether 01/02/2024 is in January or in February. */
final class DateOrder {
  private static final int MOST_DATES = 1000;

  private final Set<Stamp> dates = new LinkedHashSet<>();
  private String proven = "";
  private long firstLine;
  private String example = "";

  private DateOrder() {}

  /**
   * The user's order; else the only one in which all dates exist; else the one that puts them
   * closest together, with a warning. Reads on past the sample only while that leaves it open.
   */
  static String of(Columns columns, int column) throws IOException {
    String stated = columns.input().options().dateOrder();
    if (!stated.isEmpty()) {
      return stated;
    }
    if (columns.stamps(column).limit(1).anyMatch(first -> first.order().equals("ymd"))) {
      return "";
    }
    DateOrder order = new DateOrder();
    columns.table().sample().forEach(line -> order.see(line.number(), line.cell(column)));
    if (order.isOpen()) {
      try (DataRows rows = new DataRows(columns, true)) {
        while (order.isOpen() && order.dates.size() < MOST_DATES && rows.next()) {
          order.see(rows.row().line(), rows.row().cell(column));
          rows.count();
        }
      }
    }
    return order.isOpen() ? order.assume(columns.input()) : order.proven;
  }

  private boolean isOpen() {
    return proven.isEmpty() && !dates.isEmpty();
  }

  private void see(long line, String cell) {
    Optional<Stamp> parsed = Stamp.parse(cell).filter(stamp -> stamp.order().equals("?"));
    if (parsed.isEmpty() || !proven.isEmpty()) {
      return;
    }
    Stamp stamp = parsed.get();
    if (dates.isEmpty()) {
      firstLine = line;
      example = cell;
    }
    dates.add(new Stamp("?", stamp.first(), stamp.second(), stamp.third(), 0, Optional.empty()));
    if (Double.isNaN(stamp.day("dmy"))) {
      proven = "mdy";
    } else if (Double.isNaN(stamp.day("mdy"))) {
      proven = "dmy";
    }
  }

  private String assume(Input input) {
    boolean american = example.toLowerCase(Locale.ROOT).matches(".*[ap]m\\b.*");
    boolean monthFirst = span("mdy") == span("dmy") ? american : span("mdy") < span("dmy");
    input.warn(
        "date order",
        firstLine,
        () ->
            Input.quote(example)
                + (monthFirst
                    ? " is read with the month first. If the day is, give --date-order dmy."
                    : " is read with the day first. If the month is, give --date-order mdy."));
    return monthFirst ? "mdy" : "dmy";
  }

  private double span(String order) {
    double[] days = dates.stream().mapToDouble(date -> date.day(order)).sorted().toArray();
    return days[days.length - 1] - days[0];
  }
}
