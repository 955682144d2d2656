package org.sensorsieve.cli.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;

/** Says whether and how a recording suits a model. */
public final class ModelMatch {
  private ModelMatch() {}

  /**
   * Refuses a recording that the model cannot judge.
   *
   * @param subset whether most of the model's sensors may be absent
   */
  static void require(Recording recording, Model model, boolean subset) {
    List<String> missing = missing(model.sensors(), recording.sensors());
    boolean none = missing.size() == model.sensors().size();
    if (none
        || (!subset
            && 2 * missing(missing, KnownCauses.of(model)).size()
                >= model.sensors().size() - KnownCauses.of(model).size())) {
      throw new InputException(
          lack(recording, missing)
              + " It has "
              + SensorNames.some(recording.sensors())
              + (none
                  ? ". Use the model of this structure, or name the columns with --names."
                  : ". To check the others alone, give --sensors \"*\"."));
    }
    if (Windowing.tooSlow(recording.rate(), model)) {
      throw new InputException(
          "%s has %s, which is slower than the model's %s. Train a model with --resample %s, or give --time-unit if the rate is misread."
              .formatted(
                  recording.name(),
                  Text.hertz(recording.rate()),
                  Text.hertz(model.rate()),
                  Text.number(recording.rate(), 6)));
    }
  }

  /** The sensors for which there is no column. */
  public static List<String> missing(List<String> sensors, List<String> columns) {
    int[] found = Windowing.match(sensors, columns);
    return IntStream.range(0, found.length)
        .filter(s -> found[s] < 0)
        .mapToObj(sensors::get)
        .toList();
  }

  /**
   * What the user should know of a recording that can be judged.
   *
   * @param picked whether the user has chosen its sensors, and so knows which are absent
   */
  static List<String> remarks(Recording recording, Model model, Handover handover, boolean picked) {
    List<String> remarks = new ArrayList<>();
    List<String> missing = new ArrayList<>(missing(model.sensors(), recording.sensors()));
    List<String> unchanged = new ArrayList<>(handover.unchanged());
    missing.removeAll(unchanged);
    unchanged.removeAll(KnownCauses.of(model));
    if (!unchanged.isEmpty()) {
      remarks.add(
          "Warning: %s has no reading of %s, whose last value stands. To leave out a tag that is no longer exported, give --sensors."
              .formatted(recording.name(), SensorNames.some(unchanged)));
    }
    List<String> late = handover.late(model.window());
    if (!late.isEmpty()) {
      remarks.add(
          "Warning: %s has no value of %s until its first change. Export with the values that stood at the start, or check the file before it too."
              .formatted(recording.name(), SensorNames.some(late)));
    }
    if (!missing.isEmpty() && !picked) {
      remarks.add("Warning: " + lack(recording, missing) + " The others are checked.");
    }
    if (!Windowing.sameRate(recording.rate(), model.rate())) {
      remarks.add(
          "%s has %s, and is %s to the model's %s."
              .formatted(
                  recording.name(),
                  Text.hertz(recording.rate()),
                  model.kind() == ModelKind.SLOW ? "averaged" : "resampled",
                  Text.hertz(model.rate())));
    }
    return remarks;
  }

  /** Why so many samples at the model's rate gave no window to judge. */
  static String tooLittle(String name, long samples, Model model) {
    String needed = amount(model.shortestWindow(), model);
    return samples < model.shortestWindow()
        ? "%s has too little data: %s at %s. The model needs at least %s."
            .formatted(name, amount(samples, model), Text.hertz(model.rate()), needed)
        : "%s has too many gaps: the model needs a stretch of %s%s. Check the time column, and --rate if you gave it."
            .formatted(
                name,
                needed,
                model.kind() == ModelKind.SLOW ? "" : " with at least 80% of its samples");
  }

  private static String lack(Recording recording, List<String> missing) {
    return "%s lacks %s of the model: %s."
        .formatted(
            recording.name(), Text.count(missing.size(), "sensor"), SensorNames.some(missing));
  }

  private static String amount(long samples, Model model) {
    return Text.count(samples, "sample") + " (" + Text.length(samples / model.rate(), model) + ")";
  }
}
