package org.sensorsieve.cli.train;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.FileOptions;
import org.sensorsieve.cli.archive.FileSurvey;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.ModelMatch;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.archive.Temperatures;
import org.sensorsieve.cli.archive.Wanted;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader.Entry;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.TrainingReport.BadSpan;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.sort.Nature;

/** Picks the recordings and the columns to train on, and remembers what it passed over. */
final class TrainingSet {
  /** Training keeps a bounded number of samples, and more recordings would each give too few. */
  private static final int MOST_RECORDINGS = 32;

  /**
   * Files of levels are short, and all seasons should be among them: so many hold a year of days.
   */
  private static final int MOST_OF_LEVELS = 512;

  static final String TEMPERATURE = "it tells the temperature";

  private static final int TRIAL_ROWS = 4096;

  private final Console console;
  private final boolean alone;
  private final List<Skipped> skipped = new ArrayList<>();
  private final List<LeftOut> leftOut = new ArrayList<>();
  private final List<Recording> recordings = new ArrayList<>();
  private final Set<String> counters = new LinkedHashSet<>();
  private final int usable;
  private int used;

  /**
   * Looks at all the recordings, and opens those to use.
   *
   * @param expected the sensors of a model that is to be extended, or none
   */
  TrainingSet(
      Inputs inputs,
      FileOptions files,
      Wanted wanted,
      List<String> expected,
      ModelKind kind,
      Optional<String> temperature,
      Console console) {
    this.console = console;
    List<Entry> entries = files.find(inputs.files(), wanted);
    alone = entries.size() == 1;
    inputs.closed().forEach(this::skip);
    List<DatedEntry> parts =
        new FileSurvey(entries, recording -> {}, this::skip, console).asGiven();
    // A file without a tag that is logged on change only tells that it stayed as it was.
    List<String> held =
        kind == ModelKind.SLOW
            ? parts.stream().flatMap(part -> part.held().stream()).distinct().toList()
            : List.of();
    List<String> sensors =
        expected.isEmpty()
            ? sensors(parts, held, wanted, files.temperatures(inputs.files(), temperature))
            : expected;
    List<DatedEntry> complete = new ArrayList<>();
    for (DatedEntry part : parts) {
      List<String> absent = ModelMatch.missing(sensors, part.sensors());
      List<String> missing = absent.equals(sensors) ? absent : ModelMatch.missing(absent, held);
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
    List<DatedEntry> levels = new ArrayList<>();
    for (List<DatedEntry> candidates :
        spread(complete, kind == ModelKind.SLOW ? MOST_OF_LEVELS : MOST_RECORDINGS)) {
      for (DatedEntry part : candidates) {
        Optional<Recording> whole = open(part);
        if (whole.isPresent()) {
          used++;
          counters.addAll(whole.get().counters());
          if (kind == ModelKind.SLOW && !alone) {
            levels.add(part);
          } else {
            recordings.add(
                whole.get().pick(sensors, Windowing.match(sensors, whole.get().sensors())));
          }
          break;
        }
      }
    }
    recordings.addAll(JoinedFiles.of(levels, sensors));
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

  /** Such as "32 recordings, spread evenly over all 2000,". */
  String describe() {
    return Text.count(used, "recording")
        + (usable > used + skipped.size() ? ", spread evenly over all " + usable + "," : "");
  }

  /** A span of one of the recordings, in the file and the times that the user knows. */
  BadSpan located(BadSpan span) {
    return recordings.stream()
        .filter(recording -> recording.name().equals(span.recording()))
        .filter(JoinedFiles.class::isInstance)
        .findFirst()
        .map(joined -> ((JoinedFiles) joined).located(span))
        .orElse(span);
  }

  List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  List<LeftOut> leftOut() {
    return Stream.concat(
            leftOut.stream(),
            counters.stream().map(name -> new LeftOut(name, Nature.COUNTER.words())))
        .toList();
  }

  /** The columns that are held or in more than half of the recordings, but for the temperatures. */
  private List<String> sensors(
      List<DatedEntry> parts, List<String> held, Wanted wanted, Temperatures temperatures) {
    Map<List<String>, List<DatedEntry>> layouts = new LinkedHashMap<>();
    parts.forEach(
        part -> layouts.computeIfAbsent(part.sensors(), unused -> new ArrayList<>()).add(part));
    List<String> columns = new ArrayList<>();
    layouts.keySet().forEach(layout -> columns.addAll(unknown(layout, columns)));
    columns.removeIf(wanted.excludes());
    List<String> needed = ModelMatch.missing(columns, held);
    Map<String, Integer> lacking = new HashMap<>();
    layouts.forEach(
        (layout, alike) ->
            ModelMatch.missing(needed, layout)
                .forEach(name -> lacking.merge(name, alike.size(), Integer::sum)));
    List<String> warm =
        layouts.values().stream()
            .max(Comparator.comparingInt(List::size))
            .map(alike -> temperatures.names(alike.get(0).name()))
            .orElse(List.of());
    List<String> others = ModelMatch.missing(columns, warm);
    List<String> sensors = new ArrayList<>();
    for (String name : columns) {
      int lacks = lacking.getOrDefault(name, 0);
      if (!others.contains(name)) {
        leftOut.add(new LeftOut(name, TEMPERATURE));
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
  private static List<List<DatedEntry>> spread(List<DatedEntry> parts, int most) {
    int runs = Math.min(most, parts.size());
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
