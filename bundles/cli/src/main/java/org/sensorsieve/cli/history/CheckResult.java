package org.sensorsieve.cli.history;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.cli.archive.DatedEntry;
import org.sensorsieve.cli.archive.FileLedger;
import org.sensorsieve.cli.archive.RecordingHistory;
import org.sensorsieve.cli.archive.Times;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/** What the rounds of a run add up to. They are also added to the history that it goes on with. */
public final class CheckResult implements RoundListener {
  /** Later events are not listed, though their sensors' spans are. */
  private static final int MOST_EVENTS = 1000;

  /** The first time that the model no longer fitted. */
  public record Misfit(Instant since, String reason) {}

  private final Model model;
  private final Chronicle history;
  private final double gainTolerance;
  private final List<SensorResult> sensors;
  private final List<Diagnosis.CommonFault> events = new ArrayList<>();
  private Optional<Misfit> misfit = Optional.empty();
  private Optional<String> refusal = Optional.empty();
  private Structure structure = Structure.UNMEASURED;
  private RecordingHistory.@Nullable Coverage coverage;
  private @Nullable Instant origin;
  private @Nullable Instant start;
  private long samples;
  private long unjudged;
  private int windows;
  private long tests;

  public CheckResult(Model model, Chronicle history, double gainTolerance) {
    this.model = model;
    this.history = history;
    this.gainTolerance = gainTolerance;
    origin = history.judged.list().stream().findFirst().map(Span::from).orElse(null);
    sensors =
        IntStream.range(0, model.sensors().size())
            .mapToObj(s -> new SensorResult(model, s, history))
            .toList();
  }

  @Override
  public void round(Cut cut, Diagnosis round, Pipeline pipeline) {
    begin(cut.window());
    windows++;
    samples += cut.window().length();
    tests += round.tests().size();
    for (int s = 0; s < sensors.size(); s++) {
      sensors.get(s).add(round, cut.absent().contains(s));
    }
    misfit = misfit.or(() -> round.misfit().map(reason -> new Misfit(round.start(), reason)));
    round.events().forEach(this::addEvent);
    structure = round.structure();
    history.judged.add(round.start(), round.end());
    round.misfit().ifPresent(reason -> history.misfit.add(round.start(), round.end()));
    history.trends().add(round);
  }

  @Override
  public void skipped(Window stretch) {
    begin(stretch);
    unjudged += stretch.length();
  }

  @Override
  public void replaced(int sensor, Instant time) {
    sensors.get(sensor).replaced(time);
  }

  /** Ends the run. The result can be read from now on. */
  public void finish(RecordingHistory.Coverage read) {
    coverage = read;
  }

  /**
   * Where the model was learnt from this data: flags what training found wrong, if no round did.
   * Its errors differ a little from those of the finished model, and a sensor must not be ok where
   * it was left out as wrong.
   */
  public void addWhatTrainingFound() {
    sensors.forEach(SensorResult::heedDoubtsOfTraining);
    for (TrainingReport.BadSpan span : model.report().badSpans()) {
      // Files without dates are placed anew in a history.
      if (model.sensors().contains(span.sensor())
          && (DatedEntry.isDate(span.from()) || coverage().read() == 1)) {
        sensors.get(model.sensors().indexOf(span.sensor())).foundInTraining(span);
      }
    }
  }

  /** Ends a run that found nothing to judge for this group of tags. */
  public void abandon(FileLedger before, String reason) {
    refusal = Optional.of(reason);
    sensors.forEach(sensor -> sensor.unjudged(reason));
    finish(new RecordingHistory.Coverage("No data", 0, 0, List.of(), 0, before));
  }

  /** The first time of the history, if it has begun. */
  Optional<Instant> origin() {
    return Optional.ofNullable(origin);
  }

  private void begin(Window window) {
    start = start == null ? window.start() : start;
    origin = origin == null ? window.start() : origin;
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
    if (events.size() < MOST_EVENTS) {
      events.add(event);
    }
  }

  public RecordingHistory.Coverage coverage() {
    return Objects.requireNonNull(coverage);
  }

  public Model model() {
    return model;
  }

  public Chronicle history() {
    return history;
  }

  public double gainTolerance() {
    return gainTolerance;
  }

  /** In the model's order, with its inputs. */
  public List<SensorResult> sensors() {
    return sensors;
  }

  /** Without the known causes of slow sensors, which are taken on trust. */
  public List<SensorResult> judged() {
    List<String> causes = KnownCauses.of(model);
    return IntStream.range(0, sensors.size())
        .filter(s -> !causes.contains(model.sensors().get(s)))
        .mapToObj(sensors::get)
        .toList();
  }

  public List<Diagnosis.CommonFault> events() {
    return List.copyOf(events);
  }

  public Optional<Misfit> misfit() {
    return misfit;
  }

  /** As the last window found it. */
  public Structure structure() {
    return structure;
  }

  public int windows() {
    return windows;
  }

  public long tests() {
    return tests;
  }

  /** The length of the data that was judged. */
  public double seconds() {
    return samples / model.rate();
  }

  public long count(Status status) {
    return judged().stream().filter(sensor -> sensor.verdict().status() == status).count();
  }

  /** Whether a span reaches into this run's data. */
  public boolean isInRun(Span span) {
    return start != null && span.to().isAfter(start);
  }

  /** Whether the times are dates. */
  public boolean isDated() {
    return origin != null && DatedEntry.isDate(origin);
  }

  /** A time in seconds: since the history's first sample if it has dates, else by its own count. */
  public double seconds(Instant time) {
    return Times.seconds(origin != null && isDated() ? origin : Instant.EPOCH, time);
  }

  /** A time for people: by their clock, with its offset from UTC. */
  public String when(Instant time) {
    return isDated()
        ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
            time.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS).atZone(history.zone()))
        : Text.length(seconds(time), model);
  }

  /** A time for a table that programs read. */
  public String cell(Instant time) {
    return isDated() ? time.toString() : Double.toString(seconds(time));
  }

  /** What an exit status of 0 must not hide. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    misfit.ifPresent(
        found ->
            warnings.add(
                "The model no longer fits from "
                    + when(found.since())
                    + (model.kind() == ModelKind.SLOW
                        ? ". The process has changed, or has left the conditions of training"
                        : ". The structure may have changed")
                    + ": inspect it before you retrain, or accept the change with train --extend."));
    if (count(Status.UNKNOWN) > 0) {
      warnings.add(
          Text.count(count(Status.UNKNOWN), "sensor")
              + " could not be judged."
              + refusal.map(reason -> " " + reason).orElse(""));
    }
    if (unjudged > 0) {
      warnings.add(
          Text.length(unjudged / model.rate(), model)
              + " of data lay in stretches too short or too thin to judge.");
    }
    if (coverage().overlap() >= 1) {
      warnings.add(
          Text.length(coverage().overlap(), model)
              + " of data were left out, as an earlier file had those times.");
    }
    return warnings;
  }
}
