package org.sensorsieve.monitor.live;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.monitor.host.Wording;

/**
 * One group's data, ready to be learnt from.
 *
 * @param units by tag, where the source names one
 * @param extended the group that gains a condition, with its key; empty for a new model
 */
record TrainingJob(
    PendingGroup pendingGroup,
    List<Recording> recordings,
    Map<String, String> units,
    List<String> inputs,
    Optional<Map.Entry<String, Model>> extended,
    long rows) {
  /** A model, or why there is none. */
  record Outcome(TrainingJob job, Optional<Model> model, String failure) {}

  /** Learns the model, on the calling thread. */
  Model learn(Engine engine, Optional<Memory> memory, TrainingOptions options, Progress progress) {
    // Units tell training which tags are angles.
    List<Recording> described =
        recordings.stream()
            .map(
                recording ->
                    recording.described(
                        IntStream.range(0, recording.sensors().size())
                            .mapToObj(
                                s ->
                                    units.getOrDefault(
                                        recording.sensors().get(s), recording.unit(s)))
                            .toList(),
                        recording.counters()))
            .toList();
    Model model =
        extended.isPresent()
            ? engine.extend(extended.get().getValue(), described, memory, options, progress)
            : engine.train(described, options, progress);
    return model.withUnits(
        IntStream.range(0, model.sensors().size())
            .mapToObj(s -> units.getOrDefault(model.sensors().get(s), model.units().get(s)))
            .toList());
  }

  /** Such as "600 s of live data, 8 sensors at 100 Hz". */
  String describe(Model model) {
    double seconds = rows / pendingGroup.rate();
    return model.kind() == ModelKind.VIBRATION
        ? "%d s of live data, %d sensors at %s Hz"
            .formatted(Math.round(seconds), model.sensors().size(), Wording.number(model.rate()))
        : "%s of data, %d slow sensors at %s"
            .formatted(
                Durations.inWords(seconds),
                model.sensors().size() - KnownCauses.of(model).size(),
                Durations.rate(model.rate()));
  }
}
