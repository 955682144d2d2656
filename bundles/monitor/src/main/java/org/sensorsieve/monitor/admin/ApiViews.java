package org.sensorsieve.monitor.admin;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.control.Alarm;
import org.sensorsieve.api.control.Assessment;
import org.sensorsieve.api.control.Evidence;
import org.sensorsieve.api.control.Interval;
import org.sensorsieve.api.control.JournalEntry;
import org.sensorsieve.api.control.Mode;
import org.sensorsieve.api.control.ModelVersion;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;

/** Turns the core's values, which may change in any release, into those of the public API. */
final class ApiViews {
  private ApiViews() {}

  private record AssessmentView(
      Verdict verdict,
      boolean outOfService,
      boolean witnessed,
      boolean onlyScreened,
      Optional<Interval> gain,
      Optional<Interval> lag,
      Optional<Interval> bias,
      String unit,
      String advice,
      Map<FaultKind, Double> ruledOut,
      Duration evidence)
      implements Assessment {}

  private record AlarmView(
      String id,
      String subject,
      List<String> sensors,
      boolean active,
      boolean acknowledged,
      boolean shelved,
      Optional<Instant> shelvedUntil,
      Instant changed,
      String message,
      String user,
      String comment)
      implements Alarm {}

  private record EvidenceView(
      Optional<Evidence.Signal> measured,
      Optional<Evidence.Signal> estimate,
      List<Evidence.Point> gain,
      List<Evidence.Point> lag,
      List<Evidence.Point> bias,
      List<Instant> replacements)
      implements Evidence {}

  private record SignalView(Instant start, double rate, Window window) implements Evidence.Signal {
    @Override
    public double[] values() {
      return window.channel(0).clone();
    }
  }

  private record ModeView(int zone, double commissioned, List<Mode.Point> history)
      implements Mode {}

  private record EntryView(
      long sequence, Instant time, String sensor, String event, String user, String detail)
      implements JournalEntry {}

  private record VersionView(int version, Instant created, boolean active, String note)
      implements ModelVersion {}

  static Assessment assessment(SensorStatus sensor, @Nullable Assurance judged) {
    Verdict verdict = sensor.verdict();
    Assurance known = judged == null ? Assurance.PENDING : judged;
    return new AssessmentView(
        verdict,
        sensor.outOfService(),
        judged != null && judged.witnessed(),
        Worth.screened(verdict, judged),
        known.gain().map(ApiViews::interval),
        known.lag().map(ApiViews::interval),
        known.bias().map(bias -> interval(bias.measure())),
        known.bias().map(Assurance.Bias::unit).orElse(""),
        Worth.advice(Worth.standing(sensor), known),
        Worth.ruledOut(verdict, known),
        Duration.ofMillis(Math.round(known.seconds() * 1000)));
  }

  static Alarm alarm(org.sensorsieve.core.control.AlarmState alarm) {
    String subject = alarm.id().subject().name().toLowerCase(Locale.ROOT);
    String sensor = alarm.id().sensor();
    return new AlarmView(
        sensor.isEmpty() ? subject : subject + ":" + sensor,
        subject,
        sensor.isEmpty() ? List.of() : List.of(sensor),
        alarm.active(),
        alarm.acknowledged(),
        alarm.shelved(),
        alarm.shelvedUntil(),
        alarm.changed(),
        alarm.message(),
        alarm.user(),
        alarm.comment());
  }

  static Evidence evidence(SensorDetail detail) {
    CalibrationHistory history = detail.calibration();
    return new EvidenceView(
        detail.measured().map(ApiViews::signal),
        detail.estimate().map(estimate -> signal(estimate.signal())),
        points(history.gain()),
        points(history.lag()),
        points(history.bias()),
        history.replacements());
  }

  static Mode mode(StructureHistory.Track track) {
    return new ModeView(
        track.zone(),
        track.commissioned(),
        track.points().stream().map(at -> new Mode.Point(at.time(), at.frequency())).toList());
  }

  static JournalEntry entry(org.sensorsieve.core.control.JournalRecord entry) {
    return new EntryView(
        entry.sequence(),
        entry.time(),
        entry.sensor(),
        entry.event(),
        entry.user(),
        entry.detail());
  }

  static ModelVersion version(org.sensorsieve.core.control.StoredVersion model) {
    return new VersionView(model.version(), model.created(), model.active(), model.note());
  }

  private static Evidence.Signal signal(Window window) {
    return new SignalView(window.start(), window.rate(), window);
  }

  private static List<Evidence.Point> points(List<CalibrationHistory.Point> history) {
    return history.stream()
        .map(at -> new Evidence.Point(at.time(), interval(at.measure())))
        .toList();
  }

  private static Interval interval(Measure measure) {
    return new Interval(measure.value(), measure.margin());
  }
}
