package org.sensorsieve.cli.train;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.ModelMatch;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.archive.Survey;
import org.sensorsieve.cli.archive.Temperatures;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader.Entry;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.TrainingReport.LeftOut;

/** Picks the recordings and the columns to train on, and remembers what it passed over. */
final class TrainingSet {
  /** Training keeps a bounded number of samples, and more recordings would each give too few. */
  static final int MOST_RECORDINGS = 32;

  private static final int TRIAL_ROWS = 4096;

  private final Console console;
  private final boolean alone;
  private final List<Skipped> skipped = new ArrayList<>();
  private final List<LeftOut> leftOut = new ArrayList<>();
  private final List<Recording> recordings = new ArrayList<>();
  private final int usable;

  /** Some columns of a recording, under the names that they have in all. */
  private record Picked(Recording whole, List<String> sensors) implements Recording {
    @Override
    public String name() {
      return whole.name();
    }

    @Override
    public double rate() {
      return whole.rate();
    }

    @Override
    public Optional<Instant> began() {
      return whole.began();
    }

    @Override
    public void read(int rows, Consumer<Window> consumer) {
      int[] columns = Windowing.match(sensors, whole.sensors());
      whole.read(rows, window -> consumer.accept(window.select(columns)));
    }
  }

  /**
   * Looks at all the recordings, and opens those to use.
   *
   * @param expected the sensors of a model that is to be extended, or none
   */
  TrainingSet(
      Inputs inputs,
      FileOptions files,
      List<String> expected,
      Optional<String> temperature,
      Console console) {
    this.console = console;
    List<Entry> entries = files.find(inputs.files(), expected);
    alone = entries.size() == 1;
    inputs.closed().forEach(this::skip);
    List<DatedEntry> parts = new Survey(entries, recording -> {}, this::skip, console).asGiven();
    List<String> sensors =
        expected.isEmpty()
            ? sensors(parts, files.temperatures(inputs.files(), temperature))
            : expected;
    List<DatedEntry> complete = new ArrayList<>();
    for (DatedEntry part : parts) {
      List<String> missing = ModelMatch.missing(sensors, part.sensors());
      if (missing.isEmpty()) {
        complete.add(part);
      } else {
        skip(
            new Skipped(
                part.name(),
                part.name()
                    + " lacks "
                    + SensorNames.some(missing)
                    + (expected.isEmpty()
                        ? ", which most recordings have. Pick sensors with --sensors to use it."
                        : " of the model.")));
      }
    }
    usable = complete.size();
    for (List<DatedEntry> candidates : spread(complete)) {
      candidates.stream()
          .map(this::open)
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(whole -> recordings.add(new Picked(whole, sensors)));
    }
    console.finish();
    if (recordings.isEmpty()) {
      throw new InputException(
          "None of the files can be trained on."
              + (skipped.isEmpty() ? "" : " " + skipped.get(0).reason()));
    }
  }

  List<Recording> recordings() {
    return List.copyOf(recordings);
  }

  /** The recordings that were there to pick from. */
  int usable() {
    return usable;
  }

  List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  List<LeftOut> leftOut() {
    return List.copyOf(leftOut);
  }

  /** The columns of more than half of the recordings, but for the temperatures. */
  private List<String> sensors(List<DatedEntry> parts, Temperatures temperatures) {
    Map<List<String>, List<DatedEntry>> layouts = new LinkedHashMap<>();
    parts.forEach(
        part -> layouts.computeIfAbsent(part.sensors(), unused -> new ArrayList<>()).add(part));
    List<String> columns = new ArrayList<>();
    layouts.keySet().forEach(layout -> columns.addAll(unknown(layout, columns)));
    Map<String, Integer> lacking = new HashMap<>();
    layouts.forEach(
        (layout, alike) ->
            ModelMatch.missing(columns, layout)
                .forEach(name -> lacking.merge(name, alike.size(), Integer::sum)));
    List<String> warm =
        layouts.values().stream()
            .max(Comparator.comparingInt(List::size))
            .map(alike -> temperatures.names(alike.get(0)))
            .orElse(List.of());
    List<String> others = ModelMatch.missing(columns, warm);
    List<String> sensors = new ArrayList<>();
    for (String name : columns) {
      int lacks = lacking.getOrDefault(name, 0);
      if (!others.contains(name)) {
        leftOut.add(new LeftOut(name, "it tells the temperature"));
      } else if (2 * lacks >= parts.size()) {
        leftOut.add(
            new LeftOut(
                name, "it is missing from " + lacks + " of the " + parts.size() + " recordings"));
      } else {
        sensors.add(name);
      }
    }
    if (sensors.isEmpty() && !parts.isEmpty()) {
      throw new InputException(
          "No sensor is in most of the recordings: they have "
              + SensorNames.some(columns)
              + ". Train on those of one structure, or name the columns with --names.");
    }
    return sensors;
  }

  /** The columns of a layout that stand for none of the known names, in either direction. */
  private static List<String> unknown(List<String> layout, List<String> known) {
    List<String> unknown = new ArrayList<>(ModelMatch.missing(layout, known));
    IntStream.of(Windowing.match(known, layout))
        .filter(column -> column >= 0)
        .forEach(column -> unknown.remove(layout.get(column)));
    return unknown;
  }

  /** Equal runs in order of time, each of which is to give one recording. */
  private static List<List<DatedEntry>> spread(List<DatedEntry> parts) {
    int runs = Math.min(MOST_RECORDINGS, parts.size());
    List<DatedEntry> ordered =
        runs < parts.size() && parts.stream().allMatch(part -> DatedEntry.isDate(part.start()))
            ? parts.stream().sorted(Comparator.comparing(DatedEntry::start)).toList()
            : parts;
    return IntStream.range(0, runs)
        .mapToObj(
            run -> ordered.subList(run * parts.size() / runs, (run + 1) * parts.size() / runs))
        .toList();
  }

  /** One of several is read through first, so that a fault late in it does not end the training. */
  private Optional<Recording> open(DatedEntry part) {
    try {
      if (alone) {
        return Optional.of(part.entry().open(console::warn));
      }
      part.entry()
          .open(warning -> console.sayOf(part.name(), "Warning: " + warning))
          .read(TRIAL_ROWS, window -> {});
      return Optional.of(part.entry().open(told -> {}));
    } catch (InputException problem) {
      skip(Skipped.of(part.name(), problem));
      return Optional.empty();
    }
  }

  private void skip(Skipped file) {
    if (alone) {
      throw new InputException(file.reason());
    }
    skipped.add(file);
    console.warn("Skipped: " + file.reason());
  }
}
