package org.sensorsieve.diagnosis;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Parallel;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Diagnosis.CommonFault;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.engine.Symptom;
import org.sensorsieve.core.engine.Symptoms;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.state.NetworkState;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.state.ZoneState;
import org.sensorsieve.diagnosis.structure.Weather;
import org.sensorsieve.diagnosis.weigh.Dispersion;
import org.sensorsieve.diagnosis.weigh.Rebaselining;
import org.sensorsieve.diagnosis.weigh.Span;
import org.sensorsieve.diagnosis.weigh.Weighing;
import org.sensorsieve.diagnosis.weigh.Weighing.Weighed;

/** The second half of a round, once all tests are done: weigh, name and hold. */
final class Conclusion {
  /** So many flags that begin together are one event, such as a failing logger. */
  private static final int FEWEST_IN_EVENT = 3;

  /**
   * The score from which a compression counts twice: a record may hold only one crest that shows
   * it.
   */
  private static final double CLEAR_CREST = 1.5;

  private final Model model;
  private final KindRules rules;
  private final PipelineOptions options;
  private final double limit;
  private final List<SensorState> sensors;
  private final List<ZoneState> zones = new ArrayList<>();
  private final Map<Integer, Verdict> found = new HashMap<>();
  private final List<Diagnosis.PoolTest> log = new ArrayList<>();
  private final Set<Integer> decisive = new HashSet<>();
  private final List<Verdict> unheld = new ArrayList<>();
  private final List<Verdict> held = new ArrayList<>();

  /** Where {@code untested} has the verdicts of the sensors that were in no zone's round. */
  Conclusion(
      Model model,
      KindRules rules,
      PipelineOptions options,
      List<SensorState> before,
      List<ZoneJudge> judges,
      List<ZoneJudge.Tested> tests,
      Map<Integer, Screened> untested,
      double temperature) {
    this.model = model;
    this.rules = rules;
    this.options = options;
    limit = Symptom.limit(options.falseAlarmRate());
    sensors = new ArrayList<>(before);
    Map<Integer, Screened> settled = new HashMap<>(untested);
    Map<Integer, Weighing.Entry> entries = new HashMap<>();
    for (int z = 0; z < judges.size(); z++) {
      gather(judges.get(z).zone(), tests.get(z).comparisons(), entries, settled);
    }
    Map<Integer, Weighed> weighed = Weighing.of(entries, limit);
    weighed.forEach(
        (s, own) ->
            sensors.set(
                s,
                sensors.get(s).with(own.history(), sensors.get(s).rebaselining(), own.accused())));
    weighed.forEach(
        (s, own) -> {
          if (own.finding().symptoms().significance(Symptom.CREST) > CLEAR_CREST * limit) {
            decisive.add(s);
          }
        });
    for (ZoneJudge.Judged zone :
        Parallel.map(
            judges.size(),
            options.workers(),
            z -> judges.get(z).judge(tests.get(z), weighed, before, temperature))) {
      found.putAll(zone.verdicts());
      zones.add(zone.state());
    }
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

  private void gather(
      Zone zone,
      Comparisons seen,
      Map<Integer, Weighing.Entry> entries,
      Map<Integer, Screened> settled) {
    log.addAll(seen.log());
    Dispersion dispersion =
        Dispersion.of(
            seen.compared().values().stream()
                .filter(c -> c.alone().isEmpty())
                .map(c -> c.member().symptoms())
                .toList());
    for (int c = 0; c < zone.judged(); c++) {
      int sensor = zone.sensors().get(c);
      SensorState state = sensors.get(sensor);
      Optional.ofNullable(seen.settled().get(c))
          .ifPresent(screened -> settled.put(sensor, screened));
      Comparisons.Compared compared = seen.compared().get(c);
      if (compared == null) {
        continue;
      }
      if (compared.member().doubt().isPresent()) {
        sensors.set(sensor, state.with(state.hold().undecided(options), state.fault()));
        settled.put(
            sensor,
            Screened.of(
                Verdict.unknown(model.sensors().get(sensor), compared.member().doubt().get())));
        continue;
      }
      Symptoms symptoms = dispersion.widen(compared.member().symptoms());
      Span window = Span.of(compared.start(), compared.seconds(), symptoms);
      if (state.rebaselining().learning()) {
        Rebaselining.Progress progress =
            state.rebaselining().add(state.history(), window, symptoms, limit);
        sensors.set(sensor, state.with(progress.history(), progress.rebaselining(), false));
        settled.put(
            sensor,
            Screened.of(
                Verdict.unknown(
                    model.sensors().get(sensor),
                    "It was replaced, and its new baseline is being learnt.")));
      } else {
        entries.put(
            sensor,
            new Weighing.Entry(
                state.history(),
                window,
                symptoms,
                compared.alone().isPresent(),
                state.aside(),
                state.hold().delay().raised(),
                zone.sensors()));
      }
    }
  }

  private void hold(int sensor) {
    Verdict verdict =
        found.getOrDefault(
            sensor,
            Verdict.unknown(model.sensors().get(sensor), "An input of the model, taken on trust."));
    SensorState state = sensors.get(sensor);
    Hold hold = state.hold().add(verdict, decisive.contains(sensor), options);
    state =
        state.with(
            hold,
            verdict.status() == Status.UNKNOWN ? state.fault() : verdict.fault().map(Fault::kind));
    sensors.set(
        sensor, verdict.status() == Status.OK ? state.with(state.level().sawHealthy()) : state);
    unheld.add(verdict);
    held.add(hold.shown(verdict));
  }

  NetworkState state(Optional<Window> tail) {
    return new NetworkState(sensors, zones, tail);
  }

  Diagnosis diagnosis(Instant start, Instant end) {
    return new Diagnosis(
        start,
        end,
        held,
        unheld,
        IntStream.range(0, sensors.size()).mapToObj(this::assurance).toList(),
        log,
        zones.stream().filter(zone -> zone.misfit().raised()).map(ZoneState::reason).findFirst(),
        structure(),
        events());
  }

  private Assurance assurance(int sensor) {
    SensorState state = sensors.get(sensor);
    if (state.history().spans().isEmpty() || state.rebaselining().learning()) {
      List<TrainingReport.SensorFit> fits = model.report().sensors();
      return fits.isEmpty() || fits.get(sensor).redundant()
          ? Assurance.PENDING
          : Assurance.SCREENED;
    }
    return rules.assurance(sensor, state, limit);
  }

  private Structure structure() {
    List<Structure.Mode> modes = new ArrayList<>();
    Weather furthest = Weather.UNSEEN;
    for (int z = 0; z < zones.size(); z++) {
      Weather weather = zones.get(z).weather();
      for (Observation.ModeShift mode : weather.modes()) {
        modes.add(new Structure.Mode(z, mode.frequency(), mode.frequency() * (1 + mode.shift())));
      }
      furthest = Math.abs(weather.common()) > Math.abs(furthest.common()) ? weather : furthest;
    }
    return new Structure(modes, furthest.common(), Weather.BOUND, furthest.note());
  }

  /** Raised flags whose faults began within half a window of the first of them. */
  private List<CommonFault> events() {
    Duration together = Duration.ofNanos(Math.round(1e9 * model.window() / 2 / model.rate()));
    TreeMap<Instant, List<String>> groups = new TreeMap<>();
    held.stream()
        .filter(v -> v.status() == Status.FAULTY && v.fault().isPresent())
        .sorted(Comparator.comparing(v -> v.fault().orElseThrow().onset()))
        .forEach(
            verdict -> {
              Instant onset = verdict.fault().orElseThrow().onset();
              Instant first =
                  groups.isEmpty() || onset.isAfter(groups.lastKey().plus(together))
                      ? onset
                      : groups.lastKey();
              groups.computeIfAbsent(first, unused -> new ArrayList<>()).add(verdict.sensor());
            });
    return groups.entrySet().stream()
        .filter(e -> e.getValue().size() >= FEWEST_IN_EVENT)
        .map(e -> new CommonFault(e.getKey(), e.getValue()))
        .toList();
  }
}
