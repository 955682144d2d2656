package org.sensorsieve.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.Model;

/** A recording as a model needs it: its sensors in its order, at its rate, in its windows. */
final class ModelInput {
  private final Recording recording;
  private final Model model;
  private final int[] columns;

  private ModelInput(Recording recording, Model model, int[] columns) {
    this.recording = recording;
    this.model = model;
    this.columns = columns;
  }

  /**
   * Matches the two, or says why they do not match.
   *
   * @param subset whether the user picked sensors, so that the model's others may be absent
   */
  static ModelInput of(Recording recording, Model model, boolean subset, PrintWriter err) {
    int[] columns = Windowing.match(model.sensors(), recording.sensors());
    List<String> missing =
        IntStream.range(0, columns.length)
            .filter(s -> columns[s] < 0)
            .mapToObj(model.sensors()::get)
            .toList();
    if (missing.size() == columns.length || (!missing.isEmpty() && !subset)) {
      throw new InputException(
          recording.name()
              + " lacks "
              + Text.count(missing.size(), "sensor")
              + " of the model: "
              + SensorNames.some(missing)
              + ". It has "
              + SensorNames.some(recording.sensors())
              + (missing.size() == columns.length
                  ? ". Use the model of this structure, or name the columns with --names."
                  : ". To check the others alone, give --sensors \"*\"."));
    }
    if (!Windowing.sameRate(recording.rate(), model.rate())) {
      String rates = recording.name() + " has " + Text.hertz(recording.rate());
      if (Windowing.tooSlow(recording.rate(), model)) {
        throw new InputException(
            rates
                + ", which is slower than the model's "
                + Text.hertz(model.rate())
                + ". Train a model with --resample "
                + Text.number(recording.rate(), 6)
                + ", or give --time-unit if the rate is misread.");
      }
      err.println(
          Text.printable(rates)
              + ", and is resampled to the model's "
              + Text.hertz(model.rate())
              + ".");
    }
    return new ModelInput(recording, model, columns);
  }

  String name() {
    return recording.name();
  }

  /** The model's sensors that the recording lacks. They read NaN. */
  Set<Integer> absent() {
    return IntStream.range(0, columns.length)
        .filter(s -> columns[s] < 0)
        .boxed()
        .collect(Collectors.toSet());
  }

  /** Reads it all, with the stretches that cannot be judged. */
  void read(Consumer<Cut> consumer) {
    LongSummaryStatistics lengths = new LongSummaryStatistics();
    AtomicBoolean judgeable = new AtomicBoolean();
    Windowing.read(
        recording,
        model,
        cut -> {
          lengths.accept(cut.window().length());
          judgeable.compareAndSet(false, cut.judgeable());
          consumer.accept(cut);
        });
    if (judgeable.get()) {
      return;
    }
    String needed = amount(model.shortestWindow());
    if (lengths.getCount() <= 1 && lengths.getSum() < model.shortestWindow()) {
      throw new InputException(
          "%s has too little data: %s at %s. The model needs at least %s."
              .formatted(name(), amount((int) lengths.getSum()), Text.hertz(model.rate()), needed));
    }
    throw new InputException(
        "%s has too many gaps: the model needs a stretch of %s with at least 80%% of its samples. Check the time column, and --rate if you gave it."
            .formatted(name(), needed));
  }

  private String amount(int samples) {
    return Text.count(samples, "sample") + " (" + Text.seconds(samples / model.rate()) + ")";
  }
}
