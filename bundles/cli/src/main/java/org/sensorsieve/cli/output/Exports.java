package org.sensorsieve.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.cli.archive.FileLedger;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.CheckRun;
import org.sensorsieve.cli.history.SensorResult;
import org.sensorsieve.core.control.CalibrationTable;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Assurance;

/** The tables of a check for other tools, as CSV in UTF-8. */
public final class Exports {
  private static final List<String> SPAN_HEADER =
      List.of(
          "sensor",
          "start",
          "end",
          "kind",
          "size",
          "size_unit",
          "ongoing",
          "start_file",
          "start_in_file_s",
          "end_file",
          "end_in_file_s",
          "size_in_unit",
          "unit");

  private Exports() {}

  /** A row for each time that a flag stood, those of earlier runs too. */
  public static void spans(CheckRun run, Path file) throws IOException {
    write(
        file,
        csv -> {
          csv.writeRecord(SPAN_HEADER);
          for (CheckResult group : run.groups()) {
            for (SensorResult sensor : group.judged()) {
              List<Span> spans = sensor.flagged();
              for (int i = 0; i < spans.size(); i++) {
                csv.writeRecord(
                    cells(
                        group,
                        sensor,
                        spans.get(i),
                        i == spans.size() - 1 && sensor.isStillFlagged()));
              }
            }
          }
        });
  }

  /** A row for each sensor, the most urgent first. */
  public static void calibration(CheckRun result, Path file) throws IOException {
    Map<String, Assurance> assurances = new HashMap<>();
    for (SensorResult sensor : result.sensors()) {
      sensor.assurance().ifPresent(known -> assurances.put(sensor.verdict().sensor(), known));
    }
    List<List<String>> rows =
        CalibrationTable.rows(
            result.sensors().stream().map(SensorResult::verdict).toList(), assurances);
    write(file, csv -> rows.forEach(csv::writeRecord));
  }

  /** Whether a file begins as one of these tables does. */
  public static boolean wrote(Path file) {
    return Stream.of(SPAN_HEADER, CalibrationTable.rows(List.of(), Map.of()).get(0))
        .anyMatch(header -> begins(file, String.join(",", header)));
  }

  /** Replaces a file whole or not at all. */
  static void write(Path file, Consumer<CsvWriter> content) throws IOException {
    AtomicFile.write(
        file,
        out -> {
          CsvWriter csv =
              CsvWriter.builder()
                  .lineDelimiter(LineDelimiter.LF)
                  .build(new OutputStreamWriter(out, StandardCharsets.UTF_8));
          content.accept(csv);
          csv.flush();
        });
  }

  private static boolean begins(Path file, String text) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(text.length()), StandardCharsets.UTF_8).equals(text);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static List<String> cells(
      CheckResult result, SensorResult sensor, Span span, boolean ongoing) {
    Optional<Fault> fault = span.fault();
    List<String> cells = new ArrayList<>();
    cells.add(Cells.inert(sensor.verdict().sensor()));
    cells.add(result.cell(span.from()));
    cells.add(result.cell(span.to()));
    cells.add(fault.map(known -> known.kind().label()).orElse(""));
    cells.add(fault.map(known -> Cells.number(known.size(), 4)).orElse(""));
    cells.add(fault.map(Fault::sizeUnit).orElse(""));
    cells.add(String.valueOf(ongoing));
    FileLedger ledger = result.coverage().ledger();
    Duration sample = Duration.ofNanos(Math.round(1e9 / result.model().rate()));
    for (Optional<FileLedger.Place> place :
        List.of(ledger.placeFrom(span.from()), ledger.placeUntil(span.to(), sample))) {
      cells.add(place.map(known -> Cells.inert(known.file())).orElse(""));
      cells.add(place.map(known -> Cells.number(known.seconds(), 9)).orElse(""));
    }
    cells.add(fault.flatMap(sensor::inUnit).map(own -> Cells.number(own.value(), 4)).orElse(""));
    cells.add(Cells.inert(sensor.unit()));
    return cells;
  }
}
