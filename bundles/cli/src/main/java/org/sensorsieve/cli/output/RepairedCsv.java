package org.sensorsieve.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.RoundListener;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Pipeline;

/**
 * Writes the model's sensors with each flagged span mended: a wrong gain of vibration is divided
 * out, and anything else is replaced by the virtual sensor. It takes a second pass, because an
 * onset is known only some windows later.
 */
public final class RepairedCsv implements RoundListener {
  /** Dividing by less would magnify the sensor's own noise past the virtual sensor's error. */
  private static final double SMALLEST_GAIN = 0.1;

  /** The blocks of a window, each with a gain of its own. */
  private static final int BLOCKS = 4;

  private record Held(Window window, Map<Integer, Estimate> estimates) {}

  /** A sensor with flagged spans. */
  private record Flagged(int sensor, List<Span> spans, Map<Span, GainCurve> curves) {
    List<Span> in(Window window) {
      Instant last = window.time(window.length() - 1);
      return spans.stream()
          .filter(span -> !last.isBefore(span.from()) && window.start().isBefore(span.to()))
          .toList();
    }
  }

  private final CheckResult result;
  private final CsvWriter csv;
  private final List<String> names;
  private final int block;
  private final List<Flagged> flagged = new ArrayList<>();
  private final Deque<Held> held = new ArrayDeque<>();
  private final Set<String> unrepaired = new LinkedHashSet<>();

  private RepairedCsv(CheckResult result, CsvWriter csv) {
    this.result = result;
    this.csv = csv;
    names = result.model().sensors();
    block = Math.max(1, result.model().window() / BLOCKS);
    for (int s = 0; s < names.size(); s++) {
      List<Span> spans =
          result.sensors().get(s).flagged().stream().filter(result::isInRun).toList();
      if (!spans.isEmpty()) {
        flagged.add(new Flagged(s, spans, new HashMap<>()));
      }
    }
    List<String> header = new ArrayList<>(List.of("time"));
    header.addAll(names);
    flagged.forEach(each -> header.add(names.get(each.sensor()) + " uncertainty"));
    csv.writeRecord(header.stream().map(Cells::inert).toList());
  }

  /**
   * Replaces the file whole or not at all.
   *
   * @param pass tells the data once more to the listener that it is given
   */
  public static void write(
      CheckResult result, Path file, Console console, Consumer<RepairedCsv> pass)
      throws IOException {
    Exports.write(
        file,
        csv -> {
          RepairedCsv repair = new RepairedCsv(result, csv);
          pass.accept(repair);
          repair.release(0);
          console.finish();
          if (!repair.unrepaired.isEmpty()) {
            console.warn(
                "No trusted sensors could stand in for "
                    + SensorNames.some(List.copyOf(repair.unrepaired))
                    + " at some times. Those cells are empty.");
          }
        });
  }

  /** If not, nothing is to be mended, and every window may come as one that was skipped. */
  public boolean needsRounds() {
    return !flagged.isEmpty();
  }

  @Override
  public void round(Cut cut, Diagnosis diagnosis, Pipeline pipeline) {
    Window window = cut.window();
    Set<Integer> wanted =
        flagged.stream()
            .filter(each -> !each.in(window).isEmpty())
            .map(Flagged::sensor)
            .collect(Collectors.toSet());
    Map<Integer, Estimate> estimates =
        wanted.isEmpty() ? Map.of() : pipeline.estimate(window, wanted);
    for (Flagged each : flagged) {
      Estimate estimate = estimates.get(each.sensor());
      for (Span span : each.in(window)) {
        if (estimate != null && isGain(span) && result.model().kind() == ModelKind.VIBRATION) {
          GainCurve curve =
              each.curves().computeIfAbsent(span, unused -> new GainCurve(isSwapped(span)));
          int end = firstAt(span.to(), window);
          for (int from = firstAt(span.from(), window); from < end; from += block) {
            curve.add(
                window.select(each.sensor()), estimate.signal(), from, Math.min(end, from + block));
          }
        }
      }
    }
    held.add(new Held(window, estimates));
    release(GainCurve.FAR / BLOCKS);
  }

  @Override
  public void skipped(Window stretch) {
    held.add(new Held(stretch, Map.of()));
    release(needsRounds() ? GainCurve.FAR / BLOCKS : 0);
  }

  /** A window waits until the gains of so many later ones are known. */
  private void release(int later) {
    while (held.size() > later) {
      write(held.remove());
    }
  }

  private void write(Held next) {
    Window window = next.window();
    double[][] columns = new double[names.size() + flagged.size()][];
    Arrays.setAll(columns, c -> c < names.size() ? window.channel(c) : new double[window.length()]);
    for (int f = 0; f < flagged.size(); f++) {
      Flagged each = flagged.get(f);
      Arrays.fill(columns[names.size() + f], Double.NaN);
      for (Span span : each.in(window)) {
        mend(each, span, next, columns[each.sensor()], columns[names.size() + f]);
      }
    }
    String[] cells = new String[1 + columns.length];
    for (int i = 0; i < window.length(); i++) {
      cells[0] = result.cell(window.time(i));
      for (int c = 0; c < columns.length; c++) {
        double value = columns[c][i];
        cells[1 + c] =
            c < names.size() && Double.isFinite(value)
                ? Double.toString(value)
                : Cells.number(value, 4);
      }
      csv.writeRecord(cells);
    }
  }

  private void mend(Flagged each, Span span, Held next, double[] values, double[] uncertainties) {
    Window window = next.window();
    Estimate estimate = next.estimates().get(each.sensor());
    int end = firstAt(span.to(), window);
    for (int from = firstAt(span.from(), window); from < end; from += block) {
      Instant time = window.time(from);
      Optional<GainCurve.Line> line =
          Optional.ofNullable(each.curves().get(span))
              .flatMap(curve -> curve.at(time))
              .filter(known -> Math.abs(known.gain()) >= SMALLEST_GAIN);
      for (int i = from; i < Math.min(end, from + block); i++) {
        if (line.isPresent() && !Double.isNaN(values[i])) {
          values[i] = (values[i] - line.get().level()) / line.get().gain();
          uncertainties[i] = line.get().uncertainty();
        } else if (estimate != null) {
          values[i] = estimate.signal().value(0, i);
          uncertainties[i] = estimate.uncertainty();
        } else {
          values[i] = Double.NaN;
          unrepaired.add(names.get(each.sensor()));
        }
      }
    }
    if (end < window.length()) {
      each.curves().remove(span);
    }
  }

  private boolean isSwapped(Span span) {
    return span.fault()
        .filter(fault -> Math.abs(fault.size() + 1) <= result.gainTolerance())
        .isPresent();
  }

  private static boolean isGain(Span span) {
    return span.fault()
        .filter(fault -> fault.kind() == FaultKind.GAIN || fault.kind() == FaultKind.FLIP)
        .isPresent();
  }

  /** The first sample that is not before a time, or the window's length. */
  private static int firstAt(Instant time, Window window) {
    double samples = Times.seconds(window.start(), time) * window.rate();
    return (int) Math.max(0, Math.min(window.length(), Math.round(samples)));
  }
}
