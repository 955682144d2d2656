package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.sensorsieve.monitor.align.Trouble;
import org.sensorsieve.monitor.levels.Census;
import org.sensorsieve.monitor.levels.RollCall;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.route.Inflow;

/**
 * Which of the groups that a monitor depends on have fallen silent. Each has its own patience: ten
 * seconds for vibration, hours for hourly tags.
 *
 * @param silences why each silent group is so
 * @param groups how many there are, silent or not
 * @param troubles by tag
 * @param calls those of the model's slow groups, by their place in it
 */
record Presence(
    List<String> silences,
    int groups,
    Map<String, Trouble> troubles,
    Map<Integer, RollCall> calls) {
  /**
   * Calls the roll of the model's groups, or without a model of those that are being collected.
   *
   * @param streamSilence why a stream is silent, if it is
   */
  static Presence of(
      Inflow inflow,
      SensorMatch roster,
      Census census,
      SlowTagLogs levels,
      Duration stale,
      Function<Inflow.Flow, Optional<String>> streamSilence) {
    boolean modelled = !roster.keys().isEmpty() && !roster.strangers();
    Map<String, Trouble> troubles = new HashMap<>();
    List<Optional<String>> silences = new ArrayList<>();
    BiConsumer<List<String>, Optional<String>> note =
        (tags, silence) -> {
          silences.add(silence);
          silence.ifPresent(
              why ->
                  tags.forEach(
                      tag ->
                          troubles.merge(
                              tag,
                              new Trouble(why, false, true, Instant.EPOCH),
                              (own, shared) -> own.lasting() ? own : shared)));
        };
    for (Inflow.Flow stream : inflow.streams()) {
      troubles.putAll(stream.poll().troubles());
      if (stream.group() >= 0 || !modelled) {
        note.accept(stream.poll().sensors(), streamSilence.apply(stream));
      }
    }
    Map<Integer, RollCall> calls = new HashMap<>();
    roster
        .slow()
        .forEach(
            (place, group) -> {
              RollCall call = RollCall.of(levels, group, stale);
              calls.put(place, call);
              troubles.putAll(call.troubles());
              note.accept(group.sensors(), call.silence());
            });
    for (SlowGroup group : modelled ? List.<SlowGroup>of() : census.slow()) {
      note.accept(group.sensors(), RollCall.of(levels, group, stale).silence());
    }
    RollCall others =
        RollCall.ofQuality(
            levels, inflow.logged().stream().filter(tag -> !roster.judges(tag)).toList(), stale);
    if (silences.isEmpty() && others.silence().isPresent()) {
      silences.add(others.silence());
    } else if (silences.isEmpty() || silences.stream().anyMatch(Optional::isEmpty)) {
      others.troubles().forEach(troubles::putIfAbsent);
    }
    levels
        .inOtherUnits()
        .forEach(
            (tag, why) -> troubles.putIfAbsent(tag, new Trouble(why, false, true, Instant.EPOCH)));
    return new Presence(
        silences.stream().flatMap(Optional::stream).toList(), silences.size(), troubles, calls);
  }

  boolean allSilent() {
    return groups > 0 && silences.size() == groups;
  }
}
