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
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.lab.evaluate.InTurn;
import org.sensorsieve.lab.evaluate.Turns;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;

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

  static Trained slow(TrainingOptions options, Recording recording) {
    return of(Services.engine(ModelKind.SLOW).train(List.of(recording), options, Progress.NONE));
  }

  static Trained of(Model model) {
    return new Trained(model, Services.engine(model.kind()).prepare(model));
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

  /** Each sensor made faulty in turn, in the records as one history. */
  Turns inTurn(String fault, boolean untilFound, Recording... records) {
    return trial(records)
        .each(SizedFault.parse(fault), new InTurn.Plan(0, Double.POSITIVE_INFINITY, untilFound, 1));
  }

  InTurn trial(Recording... records) {
    return new InTurn(
        model,
        prepared,
        List.of(records),
        Services.strategy(PipelineOptions.DEFAULT_STRATEGY),
        PipelineOptions.defaults());
  }

  Trained extended(Recording recording, Optional<Memory> memory) {
    Model more =
        Services.engine(model.kind())
            .extend(model, List.of(recording), memory, TrainingOptions.defaults(), Progress.NONE);
    return of(more);
  }

  /** The window played faster by a factor, which raises every frequency by it. */
  static Window stretched(Window window, double factor) {
    double[][] channels = new double[window.sensors()][];
    Arrays.setAll(channels, s -> stretched(window.channel(s), factor));
    return Window.adopt(window.start(), window.rate(), channels);
  }

  private static double[] stretched(double[] values, double factor) {
    double cut = Math.min(1, 1 / factor);
    double mean = Samples.mean(values);
    int reach = 24;
    double[] result = new double[(int) ((values.length - 1) / factor)];
    for (int t = 0; t < result.length; t++) {
      result[t] = mean;
      for (int k = Math.max(0, (int) (t * factor) - reach + 1);
          k < Math.min(values.length, t * factor + reach);
          k++) {
        double away = k - t * factor;
        double sinc = away == 0 ? cut : Math.sin(Math.PI * away * cut) / (Math.PI * away);
        result[t] += (values[k] - mean) * sinc * Math.pow(Math.cos(Math.PI * away / 2 / reach), 2);
      }
    }
    return result;
  }

  Checked check(Recording recording) {
    return check(open(PipelineOptions.defaults()), recording);
  }

  Checked check(Pipeline pipeline, Window window) {
    return check(pipeline, Recording.of("window", model.sensors(), window));
  }

  Checked check(Pipeline pipeline, Recording recording) {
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
    int unknown;
    int faultyBeforeHold;
    int tests;
    Diagnosis last;

    void add(Diagnosis diagnosis) {
      last = diagnosis;
      windows++;
      unknown +=
          (int) diagnosis.verdicts().stream().filter(v -> v.status() == Status.UNKNOWN).count();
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
