package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.state.NetworkState;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.structure.ModalTrend;

/** The second half of a round, once all tests are done: decide and hold. */
final class Conclusion {

  private final Model model;

  private final PipelineOptions options;

  private final List<SensorState> sensors;
  private final List<ZoneState> zones = new ArrayList<>();
  private final Map<Integer, Verdict> found = new HashMap<>();
  private final List<Diagnosis.PoolTest> log = new ArrayList<>();
  private final Map<Integer, ZoneJudge.Standing> standings = new HashMap<>();
  private final List<Verdict> unheld = new ArrayList<>();
  private final List<Verdict> held = new ArrayList<>();

  /** Where {@code untested} has the verdicts of the sensors that were in no zone's round. */
  Conclusion(
      Model model,
      PipelineOptions options,
      List<SensorState> before,
      List<ZoneJudge> judges,
      List<ZoneExaminer.Tested> tests,
      Map<Integer, Screened> untested,
      double temperature) {
    this.model = model;
    this.options = options;
    sensors = new ArrayList<>(before);
    Map<Integer, Screened> settled = new HashMap<>(untested);
    for (int z = 0; z < judges.size(); z++) {
      Zone zone = judges.get(z).zone();
      log.addAll(tests.get(z).comparisons().log());
      tests
          .get(z)
          .comparisons()
          .settled()
          .forEach(
              (c, screened) -> {
                if (c < zone.judged()) {
                  settled.put(zone.sensors().get(c), screened);
                }
              });
    }
    for (ZoneJudge.Judged zone :
        Parallel.map(
            judges.size(),
            options.workers(),
            z -> judges.get(z).judge(tests.get(z), before, temperature))) {
      standings.putAll(zone.sensors());
      zones.add(zone.state());
    }
    standings.forEach(
        (s, own) -> {
          SensorState state = own.state();
          sensors.set(
              s,
              own.undecided() ? state.with(state.hold().undecided(options), state.fault()) : state);
          own.verdict().ifPresent(verdict -> found.put(s, verdict));
        });
    settled.forEach(
        (s, screened) -> {
          found.put(s, screened.verdict());
          screened
              .step()
              .ifPresent(
                  step ->
                      sensors.set(s, sensors.get(s).with(sensors.get(s).level().stepped(step))));
        });
    IntStream.range(0, sensors.size()).forEach(this::hold);
  }

  private void hold(int sensor) {
    Integer measured = model.traits().statistics().get(sensor);
    Verdict verdict = found.get(sensor);
    if (verdict == null && measured != null) {
      // Its sensor comes earlier in the model, so that one's flag is known.
      unheld.add(statistic(sensor, unheld.get(measured)));
      held.add(statistic(sensor, held.get(measured)));
      return;
    } else if (verdict == null) {
      verdict =
          Verdict.unknown(model.sensors().get(sensor), "An input of the model, taken on trust.");
    }
    SensorState state = sensors.get(sensor);
    Hold hold =
        state
            .hold()
            .add(verdict, standing(sensor).filter(ZoneJudge.Standing::creeps).isPresent(), options);
    state =
        state.with(
            hold,
            verdict.status() == Status.UNKNOWN ? state.fault() : verdict.fault().map(Fault::kind));
    sensors.set(
        sensor, verdict.status() == Status.OK ? state.with(state.level().sawHealthy()) : state);
    unheld.add(verdict);
    held.add(hold.shown(verdict));
  }

  private Verdict statistic(int tag, Verdict sensor) {
    return new Verdict(
        model.sensors().get(tag),
        sensor.status(),
        sensor.probability(),
        sensor.fault(),
        "A statistic of " + sensor.sensor() + ", whose verdict it has. " + sensor.reason());
  }

  NetworkState state(Optional<Window> tail) {
    return new NetworkState(sensors, zones, tail);
  }

  Diagnosis diagnosis(Instant start, Instant end) {
    List<Assurance> assurances =
        IntStream.range(0, sensors.size()).mapToObj(this::assurance).toList();
    return new Diagnosis(
        start,
        end,
        IntStream.range(0, sensors.size())
            .mapToObj(s -> Verdicts.doubting(held.get(s), assurances.get(s), options, end))
            .toList(),
        unheld,
        assurances,
        log,
        zones.stream().filter(zone -> zone.misfit().raised()).map(ZoneState::reason).findFirst(),
        structure(),
        CommonFaults.of(model, held, zones));
  }

  /** A statistic is as well witnessed as its sensor, and has no calibration of its own. */
  private Assurance assurance(int sensor) {
    Integer measured = model.traits().statistics().get(sensor);
    return measured != null && assurance(measured).witnessed()
        ? Assurance.PENDING
        : standing(sensor).map(ZoneJudge.Standing::assurance).orElse(Assurance.SCREENED);
  }

  /** Empty for an input. */
  private Optional<ZoneJudge.Standing> standing(int sensor) {
    return Optional.ofNullable(standings.get(sensor));
  }

  private Structure structure() {
    List<Structure.Mode> modes = new ArrayList<>();
    ModalTrend furthest = ModalTrend.UNSEEN;
    for (int z = 0; z < zones.size(); z++) {
      ModalTrend modalTrend = zones.get(z).modalTrend();
      for (Observation.ModeShift mode : modalTrend.modes()) {
        modes.add(new Structure.Mode(z, mode.frequency(), mode.frequency() * (1 + mode.shift())));
      }
      furthest =
          Math.abs(modalTrend.common()) > Math.abs(furthest.common()) ? modalTrend : furthest;
    }
    return new Structure(modes, furthest.common(), ModalTrend.BOUND, furthest.note());
  }
}
