package org.sensorsieve.cli;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.Model;

/** What the rounds of a file add up to. */
final class FileResult {
  /** Earlier starts are counts from the file's own zero, not dates. */
  private static final Instant FIRST_DATE = Instant.parse("1980-01-01T00:00:00Z");

  /** The first time that the model no longer fitted. */
  record Misfit(Instant since, String reason) {}

  private final String name;
  private final Model model;
  private final Set<Integer> absent;
  private final List<SensorResult> sensors;
  private final List<Diagnosis.CommonFault> events = new ArrayList<>();
  private Optional<Misfit> misfit = Optional.empty();
  private Instant start = Instant.EPOCH;
  private Instant end = Instant.EPOCH;
  private long samples;
  private int windows;
  private long tests;

  FileResult(String name, Model model, Set<Integer> absent) {
    this.absent = absent;
    this.name = name;
    this.model = model;
    sensors = model.sensors().stream().map(SensorResult::new).toList();
  }

  void add(Window window, Diagnosis round) {
    if (windows++ == 0) {
      start = window.start();
    }
    end = round.end();
    samples += window.length();
    tests += round.tests().size();
    for (int s = 0; s < sensors.size(); s++) {
      if (!absent.contains(s)) {
        sensors.get(s).add(round.verdicts().get(s), round.unheld().get(s), round);
      }
    }
    misfit = misfit.or(() -> round.misfit().map(reason -> new Misfit(round.start(), reason)));
    round.events().forEach(this::addEvent);
  }

  /** An event is reported in every round that it lasts, and may gain or lose sensors on the way. */
  private void addEvent(Diagnosis.CommonFault event) {
    for (int i = 0; i < events.size(); i++) {
      Diagnosis.CommonFault known = events.get(i);
      double apart = Duration.between(known.onset(), event.onset()).abs().toMillis() / 1e3;
      if (apart <= model.window() / model.rate()
          && !Collections.disjoint(known.sensors(), event.sensors())) {
        List<String> all =
            Stream.concat(known.sensors().stream(), event.sensors().stream()).distinct().toList();
        events.set(i, new Diagnosis.CommonFault(known.onset(), all));
        return;
      }
    }
    events.add(event);
  }

  String name() {
    return name;
  }

  Model model() {
    return model;
  }

  List<SensorResult> sensors() {
    return sensors;
  }

  List<Diagnosis.CommonFault> events() {
    return List.copyOf(events);
  }

  Optional<Misfit> misfit() {
    return misfit;
  }

  Instant end() {
    return end;
  }

  int windows() {
    return windows;
  }

  long tests() {
    return tests;
  }

  double seconds() {
    return samples / model.rate();
  }

  long count(Status status) {
    return sensors.stream().filter(sensor -> sensor.verdict().status() == status).count();
  }

  /** Whether the file's times are dates. */
  boolean isDated() {
    return start.isAfter(FIRST_DATE);
  }

  /**
   * A time in seconds: since the first sample if the file has dates, else as in its time column.
   */
  double seconds(Instant time) {
    Duration since = Duration.between(isDated() ? start : Instant.EPOCH, time);
    return (since.toSeconds() * 1e9 + since.toNanosPart()) / 1e9;
  }

  /** A time as the file would spell it. */
  String when(Instant time) {
    return isDated() ? time.truncatedTo(ChronoUnit.MILLIS).toString() : Text.seconds(seconds(time));
  }

  /** What an exit status of 0 must not hide. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    misfit.ifPresent(
        found ->
            warnings.add(
                "The model no longer fits from "
                    + when(found.since())
                    + ". The structure may have changed: inspect it before you retrain."));
    if (count(Status.UNKNOWN) > 0) {
      warnings.add(Text.count(count(Status.UNKNOWN), "sensor") + " could not be judged.");
    }
    return warnings;
  }
}
