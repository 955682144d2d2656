package org.sensorsieve.core.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Assurance.Advice;
import org.sensorsieve.core.engine.Measure;

/** Which sensors need recalibrating, as cells for a spreadsheet. */
public final class CalibrationTable {
  private static final List<String> HEADER =
      List.of(
          "sensor",
          "advice",
          "status",
          "witnessed",
          "gain",
          "gain_low",
          "gain_high",
          "lag_s",
          "lag_low_s",
          "lag_high_s",
          "evidence_s",
          "bias",
          "bias_low",
          "bias_high",
          "unit");

  private static final int DIGITS = 5;

  private CalibrationTable() {}

  /**
   * A header, then a row for each sensor, the most urgent first.
   *
   * @param assurances by sensor; one that is absent has not been judged
   */
  public static List<List<String>> rows(List<Verdict> verdicts, Map<String, Assurance> assurances) {
    return table(
        verdicts.stream().map(v -> new Row(v, v, Optional.ofNullable(assurances.get(v.sensor())))));
  }

  /** The same of a monitor, whose advice outlasts a lost link. */
  public static List<List<String>> rows(MonitorControl monitor) {
    Map<String, Assurance> assurances = monitor.assurances();
    return table(
        monitor.status().sensors().stream()
            .map(
                s ->
                    new Row(
                        s.verdict(),
                        Worth.standing(s),
                        Optional.ofNullable(assurances.get(s.verdict().sensor())))));
  }

  private static List<List<String>> table(Stream<Row> sensors) {
    List<List<String>> rows = new ArrayList<>(List.of(HEADER));
    sensors
        .sorted(Comparator.comparing(Row::advice).reversed())
        .forEach(row -> rows.add(row.cells()));
    return rows;
  }

  private record Row(Verdict verdict, Verdict standing, Optional<Assurance> assurance) {
    Advice advice() {
      return Worth.adviceOn(standing, assurance.orElse(Assurance.PENDING));
    }

    List<String> cells() {
      List<String> cells = new ArrayList<>();
      cells.add(Cells.inert(verdict.sensor()));
      cells.add(advice().name().toLowerCase(Locale.ROOT));
      cells.add(verdict.status().label());
      cells.add(assurance.map(known -> String.valueOf(known.witnessed())).orElse(""));
      cells.addAll(interval(assurance.flatMap(Assurance::gain)));
      cells.addAll(interval(assurance.flatMap(Assurance::lag)));
      cells.add(assurance.map(known -> Long.toString(Math.round(known.seconds()))).orElse(""));
      Optional<Assurance.Bias> bias = assurance.flatMap(Assurance::bias);
      cells.addAll(interval(bias.map(Assurance.Bias::measure)));
      cells.add(bias.map(known -> Cells.inert(known.unit())).orElse(""));
      return cells;
    }
  }

  private static List<String> interval(Optional<Measure> measure) {
    return measure
        .map(
            known ->
                List.of(
                    Cells.number(known.value(), DIGITS),
                    Cells.number(known.lowest(), DIGITS),
                    Cells.number(known.highest(), DIGITS)))
        .orElse(List.of("", "", ""));
  }
}
