package org.sensorsieve.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.AtomicFile;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Pipeline;

/**
 * Writes the model's sensors with each flagged stretch replaced by the virtual sensor. It takes a
 * second pass, because an onset is known only some windows later.
 */
final class RepairedCsv {
  private final FileResult result;
  private final PrintWriter err;
  private final ProgressLines progress;
  private final List<String> names;
  private final Map<Integer, List<SensorResult.Stretch>> flagged = new TreeMap<>();
  private final Set<String> unrepaired = new LinkedHashSet<>();

  RepairedCsv(FileResult result, PrintWriter err, ProgressLines progress) {
    this.result = result;
    this.err = err;
    this.progress = progress;
    names = result.model().sensors();
    for (int s = 0; s < names.size(); s++) {
      if (!result.sensors().get(s).flagged().isEmpty()) {
        flagged.put(s, result.sensors().get(s).flagged());
      }
    }
  }

  void write(Rounds rounds, Path file) throws IOException {
    AtomicFile.write(
        file,
        out -> {
          Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
          CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text);
          List<String> header = new ArrayList<>(List.of("time"));
          header.addAll(names);
          flagged.keySet().forEach(s -> header.add(names.get(s) + " uncertainty"));
          csv.writeRecord(header.stream().map(RepairedCsv::inert).toList());
          if (flagged.isEmpty()) {
            rounds.input().read(cut -> write(csv, cut.window(), Map.of()));
          } else {
            rounds.run(
                new Rounds.Listener() {
                  @Override
                  public void round(Window window, Diagnosis diagnosis, Pipeline pipeline) {
                    write(csv, window, pipeline.estimate(window, flaggedIn(window)));
                  }

                  @Override
                  public void skipped(Window stretch) {
                    write(csv, stretch, Map.of());
                  }
                });
          }
          csv.flush();
        });
    if (!unrepaired.isEmpty()) {
      Text.warn(
          err,
          "No trusted sensors could stand in for "
              + SensorNames.some(List.copyOf(unrepaired))
              + " at some times. Those cells are empty.");
    }
  }

  /** A name that a spreadsheet will not run as a formula. */
  private static String inert(String name) {
    return name.matches("(?s)[-=+@\\t\\r].*") ? "'" + name : name;
  }

  private Set<Integer> flaggedIn(Window window) {
    return flagged.keySet().stream()
        .filter(s -> overlaps(s, window.start(), window.time(window.length() - 1)))
        .collect(Collectors.toSet());
  }

  private boolean overlaps(int sensor, Instant first, Instant last) {
    for (SensorResult.Stretch stretch : flagged.getOrDefault(sensor, List.of())) {
      if (!last.isBefore(stretch.from()) && first.isBefore(stretch.to())) {
        return true;
      }
    }
    return false;
  }

  private void write(CsvWriter csv, Window window, Map<Integer, Estimate> estimates) {
    String[] cells = new String[1 + names.size() + flagged.size()];
    for (int i = 0; i < window.length(); i++) {
      Instant time = window.time(i);
      cells[0] = result.isDated() ? time.toString() : cell(result.seconds(time));
      for (int s = 0; s < names.size(); s++) {
        cells[1 + s] = cell(window.value(s, i));
      }
      int column = 1 + names.size();
      for (int s : flagged.keySet()) {
        Estimate estimate = estimates.get(s);
        cells[column] = "";
        if (overlaps(s, time, time)) {
          cells[1 + s] = estimate == null ? "" : cell(estimate.signal().value(0, i));
          cells[column] = estimate == null ? "" : Text.number(estimate.uncertainty(), 4);
          if (estimate == null) {
            unrepaired.add(names.get(s));
          }
        }
        column++;
      }
      csv.writeRecord(cells);
    }
    progress.show(() -> "Repaired up to " + result.when(window.start()) + "...");
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "";
  }
}
