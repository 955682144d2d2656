package org.sensorsieve.itests.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.fault.Faults;

/** A model with default options, and what the pipeline makes of recordings with it. */
record Trained(Model model, Engine.Prepared prepared) {
  private static final Engine ENGINE = Services.load(Engine.class);

  static Trained on(Recording... recordings) {
    return on(
        new TrainingOptions(
            OptionalInt.empty(), Optional.empty(), java.util.concurrent.ForkJoinPool.commonPool()),
        recordings);
  }

  static Trained on(TrainingOptions options, Recording... recordings) {
    Model model = ENGINE.train(List.of(recordings), options, Progress.NONE);
    return new Trained(model, ENGINE.prepare(model));
  }

  static Window whole(Recording recording) {
    List<Window> parts = new ArrayList<>();
    recording.read(1 << 14, parts::add);
    return parts.stream().reduce(Window::append).orElseThrow();
  }

  static Window changed(Window window, int sensor, DoubleUnaryOperator change) {
    return window.with(sensor, Arrays.stream(window.channel(sensor)).map(change).toArray());
  }

  static Window faulty(Window window, int sensor, FaultKind kind) {
    return Faults.inject(window, sensor, kind, new Random(sensor));
  }

  Pipeline open(PipelineOptions options) {
    return prepared.open(Services.strategy(PipelineOptions.DEFAULT_STRATEGY), options);
  }

  Checked check(Window window) {
    return check(Recording.of("window", model.sensors(), window));
  }

  Checked check(Recording recording) {
    Pipeline pipeline = open(PipelineOptions.defaults());
    Checked checked = new Checked();
    recording.read(
        model.window(),
        window -> {
          if (window.length() >= model.shortestWindow()) {
            checked.add(pipeline.diagnose(window));
          }
        });
    return checked;
  }

  /** What a run of windows showed. */
  static final class Checked {
    /** The first raised flag of each sensor. */
    final Map<String, Fault> flags = new TreeMap<>();

    int windows;
    int misfits;
    int faultyBeforeHold;
    int tests;
    Diagnosis last;

    void add(Diagnosis diagnosis) {
      last = diagnosis;
      windows++;
      tests += diagnosis.tests().size();
      misfits += diagnosis.misfit().isPresent() ? 1 : 0;
      faultyBeforeHold +=
          (int) diagnosis.unheld().stream().filter(v -> v.status() == Status.FAULTY).count();
      diagnosis.verdicts().stream()
          .filter(v -> v.status() == Status.FAULTY)
          .forEach(v -> flags.putIfAbsent(v.sensor(), v.fault().orElseThrow()));
    }

    List<Status> statuses() {
      return last.verdicts().stream().map(Verdict::status).toList();
    }
  }
}
