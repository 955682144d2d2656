package org.sensorsieve.cli.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/** The columns of some recordings that a model has never seen. */
public final class Unwatched {
  /** How to have such a tag judged. */
  public static final String REASON =
      "unwatched, as the model lacks it. To add it, train again on data that has it; --state keeps the others' history";

  private Unwatched() {}

  /** In the last of the recordings that can be opened. */
  public static List<String> in(List<RecordingReader.Entry> entries, Model model) {
    for (int e = entries.size() - 1; e >= 0; e--) {
      try {
        return among(
            entries.get(e).openByRate(toldWhenItIsRead -> {}).stream()
                .flatMap(part -> part.sensors().stream())
                .toList(),
            model);
      } catch (InputException toldWhenItIsRead) {
        // An earlier one may do.
      }
    }
    return List.of();
  }

  /** Those that are neither in the model, nor were left out of it. */
  private static List<String> among(List<String> columns, Model model) {
    List<String> known =
        model.groups().stream()
            .flatMap(
                group ->
                    Stream.concat(
                        group.sensors().stream(),
                        group.report().leftOut().stream().map(TrainingReport.LeftOut::sensor)))
            .distinct()
            .toList();
    List<String> unknown = new ArrayList<>(ModelMatch.missing(columns, known));
    IntStream.of(Windowing.match(known, columns))
        .filter(column -> column >= 0)
        .forEach(column -> unknown.remove(columns.get(column)));
    return unknown;
  }

  public static Optional<String> warning(List<String> tags) {
    return tags.isEmpty()
        ? Optional.empty()
        : Optional.of(SensorNames.some(tags) + ": " + REASON + ".");
  }
}
