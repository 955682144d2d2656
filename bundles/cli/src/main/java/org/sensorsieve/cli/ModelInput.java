package org.sensorsieve.cli;

import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Resampler;

/** A recording as a model needs it: its sensors in its order, at its rate, in its windows. */
final class ModelInput {
  private final Recording recording;
  private final Model model;
  private final int[] columns;

  private ModelInput(Recording recording, Model model, int[] columns) {
    this.recording = Resampler.resample(recording, model.rate());
    this.model = model;
    this.columns = columns;
  }

  /**
   * Matches the two, or says why they do not match.
   *
   * @param subset whether the user picked sensors, so that the model's others may be absent
   */
  static ModelInput of(Recording recording, Model model, boolean subset, PrintWriter err) {
    SensorNames present = new SensorNames(recording.sensors());
    int[] columns = model.sensors().stream().mapToInt(present::indexOf).toArray();
    // Where the model tells "a" from "A", one column must not stand for both.
    Set<String> exact = new HashSet<>(model.sensors());
    List<String> missing = new ArrayList<>();
    for (int s = 0; s < columns.length; s++) {
      String name = model.sensors().get(s);
      String found = columns[s] < 0 ? name : recording.sensors().get(columns[s]);
      if (columns[s] < 0 || (!found.equals(name) && exact.contains(found))) {
        columns[s] = -1;
        missing.add(name);
      }
    }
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
    if (!Resampler.sameRate(recording.rate(), model.rate())) {
      String rates = recording.name() + " has " + Text.hertz(recording.rate());
      if (recording.rate() < model.rate()) {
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

  /** Reads it all. A tail that is too short to judge joins the last window. */
  void read(Consumer<Window> consumer) {
    Deque<Window> held = new ArrayDeque<>();
    recording.read(
        model.window(),
        read -> {
          Window window = arranged(read);
          Window before = held.poll();
          if (before != null && window.length() < model.shortestWindow()) {
            window = before.append(window);
          } else if (before != null) {
            consumer.accept(before);
          }
          held.add(window);
        });
    int length = held.isEmpty() ? 0 : held.element().length();
    if (length < model.shortestWindow()) {
      throw new InputException(
          name()
              + " has too little data: "
              + amount(length)
              + " at "
              + Text.hertz(model.rate())
              + ". The model needs at least "
              + amount(model.shortestWindow())
              + ".");
    }
    consumer.accept(held.remove());
  }

  private String amount(int samples) {
    return Text.count(samples, "sample") + " (" + Text.seconds(samples / model.rate()) + ")";
  }

  private Window arranged(Window window) {
    if (Arrays.stream(columns).allMatch(column -> column >= 0)) {
      return window.select(columns);
    }
    double[] nothing = new double[window.length()];
    Arrays.fill(nothing, Double.NaN);
    double[][] channels = new double[columns.length][];
    Arrays.setAll(channels, s -> columns[s] < 0 ? nothing : window.channel(columns[s]));
    return Window.adopt(window.start(), window.rate(), channels);
  }
}
