package org.sensorsieve.diagnosis;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.sensorsieve.api.strategy.Findings;
import org.sensorsieve.api.strategy.Search;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.state.SensorState;

/**
 * Checks recordings before their condition joins a model, so that no sensor's fault is learnt with
 * it.
 */
final class ExtensionCheck {
  /**
   * Proposes nobody, which leaves the search to confirmation and needs no strategy to be installed.
   */
  static final Strategy NO_SEARCH =
      new Strategy() {
        @Override
        public String name() {
          return "none";
        }

        @Override
        public Search start(int sensors, Map<String, String> settings, RandomGenerator random) {
          return tester -> new Findings(Collections.nCopies(sensors, 0.0), Set.of());
        }
      };

  private ExtensionCheck() {}

  /**
   * The recordings as the sensors of training would have read them.
   *
   * @param pipeline a new one of the model, with the memory that belongs to the recordings, if any
   * @throws InputException if a sensor is flagged in them
   */
  static List<Recording> of(Model model, ZonedPipeline pipeline, List<Recording> recordings) {
    List<SensorState> sensors = pipeline.state().sensors();
    Set<String> faulty = new TreeSet<>();
    for (int s = 0; s < sensors.size(); s++) {
      if (sensors.get(s).rebaselining().learning()) {
        throw new InputException(
            "The baseline of "
                + model.sensors().get(s)
                + " is still being learnt. Try again once it has a verdict.");
      } else if (sensors.get(s).hold().delay().raised()) {
        faulty.add(model.sensors().get(s));
      }
    }
    for (Recording recording : recordings) {
      Windowing.read(
          ordered(recording, model, s -> DoubleUnaryOperator.identity()),
          model,
          cut -> {
            if (cut.judgeable()) {
              pipeline.exclude(Set.of(), cut.absent());
              pipeline.diagnose(cut.window()).verdicts().stream()
                  .filter(v -> v.status() == Status.FAULTY)
                  .forEach(v -> faulty.add(v.sensor()));
            }
          });
    }
    if (!faulty.isEmpty()) {
      throw new InputException(
          "This condition cannot be made normal while a sensor is faulty in it: "
              + SensorNames.some(List.copyOf(faulty))
              + ". The model would learn the fault. Repair or replace the sensor first.");
    }
    List<TrainedShape> usualShapes = TrainedShape.of(model);
    return recordings.stream()
        .map(
            recording ->
                ordered(
                    recording,
                    model,
                    s -> correction(sensors.get(s).rebaselining().baseline(), usualShapes.get(s))))
        .toList();
  }

  private static DoubleUnaryOperator correction(Baseline baseline, TrainedShape trained) {
    return baseline.equals(Baseline.TRAINED)
        ? DoubleUnaryOperator.identity()
        : value ->
            trained.level()
                + trained.scale() * baseline.corrected((value - trained.level()) / trained.scale());
  }

  /** The model's sensors in its order, each corrected. */
  private static Recording ordered(
      Recording recording, Model model, IntFunction<DoubleUnaryOperator> correction) {
    if (!Windowing.sameRate(recording.rate(), model.rate())) {
      throw new InputException(
          Verdicts.text(
              "%s is sampled at %.6g Hz and the model at %.6g Hz. Resample it to the model's rate.",
              recording.name(), recording.rate(), model.rate()));
    }
    SensorNames names = new SensorNames(recording.sensors());
    List<String> missing =
        model.sensors().stream().filter(name -> names.indexOf(name) < 0).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "A new condition needs every sensor of the model, and "
              + recording.name()
              + " lacks "
              + SensorNames.some(missing)
              + ".");
    }
    int[] columns = model.sensors().stream().mapToInt(names::indexOf).toArray();
    return new Recording() {
      @Override
      public String name() {
        return recording.name();
      }

      @Override
      public List<String> sensors() {
        return model.sensors();
      }

      @Override
      public double rate() {
        return model.rate();
      }

      @Override
      public void read(int rows, Consumer<Window> consumer) {
        recording.read(
            rows,
            window -> {
              double[][] channels = new double[columns.length][];
              Arrays.setAll(
                  channels,
                  s ->
                      Arrays.stream(window.channel(columns[s])).map(correction.apply(s)).toArray());
              consumer.accept(Window.adopt(window.start(), model.rate(), channels));
            });
      }
    };
  }
}
