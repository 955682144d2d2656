package org.sensorsieve.opcua.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.opcua.client.Inventory;
import org.sensorsieve.opcua.client.ServerSurvey;

/** What would go wrong with a monitor on the tags that were heard, and the keys that prevent it. */
final class ProbeFindings {
  /** Rates that differ by less are one rate, measured briefly. */
  private static final double SAME_RATE = 0.1;

  /** A monitor puts slow tags together whose rates are at most so many times apart. */
  private static final double WITHIN_REACH = 60;

  /** Seconds by which timestamps may differ from our clock before it is worth a word. */
  private static final double CLOCK_ERROR = 30;

  /** The defaults of a monitor's keys stale.seconds and lateness.seconds. */
  private static final int STALE = 10;

  private static final int LATENESS = 2;

  /** A sensor is silent once it has missed so many deliveries. */
  private static final int MISSED = 3;

  private final Map<String, Signal> signals;
  private final ServerSurvey.Outcome outcome;
  private final Map<String, String> keys = new LinkedHashMap<>();
  private final Map<String, String> leftOut = new LinkedHashMap<>();
  private final List<String> problems = new ArrayList<>();
  private final List<String> kept = new ArrayList<>();
  private final double rate;

  ProbeFindings(
      Map<String, String> settings,
      Inventory inventory,
      ServerSurvey.Outcome outcome,
      Listener heard) {
    this.outcome = outcome;
    signals = heard.signals();
    rate = commonRate();
    settings.forEach((key, value) -> keys.put("opcua." + key, value));
    String server = settings.get("endpoint") + ": ";
    heard.warnings().values().forEach(warning -> problems.add(warning.replace(server, "")));
    sort(inventory);
    review();
    acceptRevisions(heard.warnings().keySet());
  }

  /** The rate that most sensors have; of two that are as common, the higher. */
  private double commonRate() {
    double[] rates =
        signals.values().stream()
            .flatMapToDouble(signal -> signal.rate().stream())
            .sorted()
            .toArray();
    double common = Double.NaN;
    int most = 0;
    for (int from = 0, to = 0; from < rates.length; from++) {
      while (to < rates.length && rates[to] <= rates[from] * (1 + SAME_RATE)) {
        to++;
      }
      if (to - from >= most) {
        most = to - from;
        common = rates[(from + to) / 2];
      }
    }
    return common;
  }

  private void sort(Inventory inventory) {
    List<String> pattern = new ArrayList<>(List.of(keys.getOrDefault("opcua.pattern", "*")));

    for (Inventory.Variable variable : inventory.variables()) {
      ServerSurvey.Use use = outcome.uses().get(variable.name());
      if (use == null) {
        leftOut.put(variable.name(), variable.property() ? "a property" : "not in the pattern");
        continue;
      }
      String reason = use.sensors().isEmpty() ? variable.flaw() : "";
      if (!reason.isEmpty()) {
        leftOut.put(variable.name(), reason);
        pattern.add(
            "!" + variable.path().stream().map(Inventory::glob).collect(Collectors.joining("/")));

      } else if (use.sensors().isEmpty()) {
        leftOut.put(variable.name(), "no number of its own yet; it is taken once it has one");
      } else {
        kept.addAll(use.sensors());
      }
    }
    for (String folder : inventory.withheld().keySet()) {
      if (!folder.isEmpty() && pattern.get(0).contains("/")) {
        pattern.add(
            "!"
                + Arrays.stream(folder.split("/"))
                    .map(Inventory::glob)
                    .collect(Collectors.joining("/")));
      }
    }
    keys.put("opcua.pattern", String.join(", ", pattern));
    keys.remove("opcua.pattern", "*");
  }

  /**
   * Whether a sensor has too few others of its pace. Those of which little was heard may be slow
   * ones.
   */
  private boolean alone(Signal sensor) {
    double own = pace(sensor);
    return sensor.nature().filter(Nature::sensor).isPresent()
        && signals.values().stream()
                .filter(
                    other ->
                        other.nature().map(Nature::sensor).orElse(!sensor.fast() || other.fast())
                            && other.fast() == sensor.fast())
                .filter(
                    other ->
                        !(Math.max(pace(other) / own, own / pace(other))
                            > (sensor.fast() ? 1 + SAME_RATE : WITHIN_REACH)))
                .count()
            < ServerSurvey.FEWEST_SENSORS;
  }

  /** Samples a second, from its history if it is slow; NaN if that is not known. */
  static double pace(Signal signal) {
    double heard = signal.rate().orElse(Double.NaN);
    return signal.fast() ? heard : signal.cadence().map(Cadence::rate).orElse(heard);
  }

  /** The signals of the common rate. */
  private Stream<Signal> kindred() {
    return signals.values().stream()
        .filter(signal -> Math.abs(signal.rate().orElse(0) / rate - 1) <= SAME_RATE);
  }

  private void review() {
    Map<String, List<String>> bad =
        sensors(signal -> !signal.quality().isEmpty()).stream()
            .collect(
                Collectors.groupingBy(
                    name -> signal(name).quality(), LinkedHashMap::new, Collectors.toList()));
    bad.forEach(
        (reason, names) -> problems.add(SensorNames.some(names) + " cannot be judged. " + reason));
    if (signals.values().stream().allMatch(signal -> Double.isNaN(pace(signal)))) {
      problems.add(
          "too few values came to tell a rate, and there is no history. Slow tags need nothing more, but their model takes up to two weeks; otherwise check that the tags change, or listen longer with --seconds");
      return;
    }
    name(
        sensors(
            signal ->
                signal.fast()
                    && !signal.regular()
                    && signal.cadence().filter(Cadence::onChange).isEmpty()),
        "the timestamps of %s are unevenly spaced, as with a busy timer; samples that miss their place count as lost. Have the server send every sample");
    name(
        sensors(signal -> signal.nature().equals(Optional.of(Nature.CONSTANT))),
        "%s never changed: a setpoint, or a sensor that is stuck");
    if (kept.size() < ServerSurvey.FEWEST_SENSORS) {
      problems.add(
          "sensors are judged by each other, so a monitor needs at least "
              + ServerSurvey.FEWEST_SENSORS);
    } else {
      name(
          sensors(this::alone),
          "%s will stay unknown: sensors are judged by others of their rate, and a group needs "
              + ServerSurvey.FEWEST_SENSORS);
    }
    if (kindred().noneMatch(Signal::fast)) {
      return;
    }
    DoubleSummaryStatistics leads = kindred().mapToDouble(Signal::lead).summaryStatistics();
    double interval = kindred().mapToDouble(Signal::interval).max().orElse(0);
    if (leads.getMax() - leads.getMin() > LATENESS + interval) {
      problems.add(
          "the clocks of the tags differ by %s s, and samples would be refused as late; set them alike"
              .formatted(Cells.number(leads.getMax() - leads.getMin(), 3)));
    } else if (Math.abs(leads.getAverage()) > CLOCK_ERROR) {
      problems.add(
          "the timestamps are %s s %s this machine's clock, and verdicts will be dated by them"
              .formatted(
                  Cells.number(Math.abs(leads.getAverage()), 3),
                  leads.getAverage() > 0 ? "ahead of" : "behind"));
    }
    if (MISSED * interval > STALE) {
      keys.put("stale.seconds", Long.toString((long) Math.ceil(MISSED * interval)));
    }
  }

  /** Asks for no more than the server gives, so that the monitor has nothing to warn of. */
  private void acceptRevisions(Set<String> topics) {
    if (topics.contains("opcua.sampling")) {
      keys.put("opcua.sampling", Long.toString((long) Math.ceil(outcome.sampling())));
    }
    if (topics.contains("opcua.queue") && !topics.contains("opcua.overflow")) {
      keys.put("opcua.queue", Long.toString(Math.max(1, outcome.queue())));
    }
  }

  private List<String> sensors(Predicate<Signal> which) {
    return kept.stream().filter(name -> which.test(signal(name))).toList();
  }

  private void name(List<String> names, String problem) {
    if (!names.isEmpty()) {
      problems.add(problem.replace("%s", SensorNames.some(names)));
    }
  }

  Signal signal(String sensor) {
    return Objects.requireNonNull(signals.get(sensor));
  }

  /** The sensors that the configuration has. */
  List<String> sensors() {
    return kept;
  }

  /** The variables that the configuration does not read, by name, with the reason. */
  Map<String, String> leftOut() {
    return leftOut;
  }

  List<String> problems() {
    return problems;
  }

  /** A monitor's whole configuration. */
  Map<String, String> keys() {
    return keys;
  }
}
