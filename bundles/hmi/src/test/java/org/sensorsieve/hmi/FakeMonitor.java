package org.sensorsieve.hmi;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.OtherTags;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.control.Timeline;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.hmi.report.HtmlReport;

/** A monitor whose verdicts a test sets. All its sensors begin healthy. */
public final class FakeMonitor implements MonitorControl {
  public static final Instant TIME = Instant.parse("2026-03-01T12:00:00Z");

  public final Map<String, String> settings = new ConcurrentHashMap<>();

  private final String name;
  private final Map<String, Verdict> verdicts = new LinkedHashMap<>();
  private final Map<AlarmState.Id, AlarmState> alarms = new LinkedHashMap<>();
  private final Map<String, Assurance> assurances = new LinkedHashMap<>();
  private final Set<String> outOfService = new HashSet<>();
  private final List<JournalRecord> journal = new CopyOnWriteArrayList<>();
  private MonitorState state = MonitorState.MONITORING;
  private String reason = "Judging each window.";
  private Optional<Training> training = Optional.empty();
  private OptionalInt waiting = OptionalInt.empty();
  private List<Diagnosis.CommonFault> commonFaults = List.of();
  private boolean unteachable;
  private int activeVersion = 2;

  public FakeMonitor(String name, List<String> sensors) {
    this.name = name;
    for (String sensor : sensors) {
      verdicts.put(sensor, healthy(sensor));
      assurances.put(sensor, Year.assurance(1));
      alarm(new AlarmState.Id(AlarmState.Subject.SENSOR, sensor), false, true, "", "");
    }
    alarm(new AlarmState.Id(AlarmState.Subject.LINK, ""), false, true, "", "");
    alarm(new AlarmState.Id(AlarmState.Subject.MODEL, ""), false, true, "", "");
  }

  /** Gives a sensor a status, with a spike fault where the status has a fault. */
  public synchronized FakeMonitor set(String sensor, Status status) {
    Optional<Fault> spike = Optional.of(new Fault(FaultKind.SPIKE, 6.2, TIME.minusSeconds(40)));
    Verdict verdict =
        switch (status) {
          case OK -> healthy(sensor);
          case UNKNOWN -> Verdict.unknown(sensor, "Too few trusted sensors are near it.");
          case SUSPECT, FAULTY ->
              new Verdict(
                  sensor, status, 0.9995, spike, sensor + " has spikes that no other sensor sees.");
        };
    verdicts.put(sensor, verdict);
    if (status == Status.FAULTY) {
      alarm(new AlarmState.Id(AlarmState.Subject.SENSOR, sensor), true, false, "", "");
    }
    note(sensor, status.label(), "", verdict.reason());
    return this;
  }

  /** Flags sensors for one cause, under the alarm of the first. */
  public synchronized FakeMonitor share(String... sensors) {
    Stream.of(sensors).forEach(sensor -> set(sensor, Status.FAULTY));
    Stream.of(sensors)
        .skip(1)
        .forEach(
            sensor ->
                alarm(new AlarmState.Id(AlarmState.Subject.SENSOR, sensor), false, true, "", ""));
    commonFaults = List.of(new Diagnosis.CommonFault(TIME.minusSeconds(40), List.of(sensors)));
    return this;
  }

  /** Cannot tell which of two sensors is wrong. */
  public synchronized FakeMonitor doubt(String one, String other) {
    String why = one + " and " + other + " disagree, and the others cannot tell which is wrong.";
    Stream.of(one, other).forEach(sensor -> verdicts.put(sensor, Verdict.unknown(sensor, why)));
    return this;
  }

  /** Has learnt its second version, which nobody has activated. */
  public synchronized FakeMonitor retrained() {
    activeVersion = 1;
    waiting = OptionalInt.of(2);
    return this;
  }

  /** Refuses a further condition at once, and fails each retraining. */
  public synchronized FakeMonitor unteachable() {
    unteachable = true;
    return this;
  }

  /** Finds that a tag is no sensor. */
  public synchronized FakeMonitor counter(String tag) {
    verdicts.put(tag, Verdict.unknown(tag, OtherTags.reason(Nature.COUNTER)));
    return this;
  }

  /** Takes a sensor's witnesses away. */
  public synchronized FakeMonitor screen(String sensor) {
    assurances.put(sensor, Assurance.SCREENED);
    return this;
  }

  /** Lets a sensor's gain have crept to a value. */
  public synchronized FakeMonitor gain(String sensor, double gain) {
    assurances.put(sensor, Year.assurance(gain));
    return this;
  }

  /** Raises the model's alarm; the sensors keep their verdicts. */
  public synchronized FakeMonitor misfit() {
    state = MonitorState.MODEL_NO_LONGER_FITS;
    reason = "One mode has moved in a way that weather does not explain.";
    alarm(new AlarmState.Id(AlarmState.Subject.MODEL, ""), true, false, "", "");
    return this;
  }

  public synchronized FakeMonitor loseLink() {
    state = MonitorState.LINK_LOST;
    reason = "No data has arrived for 30 s.";
    verdicts.replaceAll((sensor, old) -> Verdict.unknown(sensor, reason));
    alarm(new AlarmState.Id(AlarmState.Subject.LINK, ""), true, false, "", "");
    return this;
  }

  /** Writes what it now says as the report on a file. */
  public void writeReport(Path file) throws IOException {
    new HtmlReport().write(checked(), file);
  }

  /** As if its last hour had been checked from files. */
  public ReportWriter.Report checked() {
    List<SensorDetail> details =
        status().sensors().stream().map(s -> detail(s.verdict().sensor())).toList();
    Instant end = status().lastDiagnosis().orElse(Instant.EPOCH);
    List<Timeline.Lane> lanes =
        details.stream()
            .map(SensorDetail::verdict)
            .map(
                v ->
                    new Timeline.Lane(
                        v.sensor(),
                        v.fault().stream()
                            .map(f -> new Timeline.Span(f.onset(), end, v.fault()))
                            .toList(),
                        List.of(),
                        List.of()))
            .toList();
    Timeline timeline =
        new Timeline(
            List.of(new Timeline.Span(end.minusSeconds(3600), end, Optional.empty())),
            List.of(),
            lanes);
    return new ReportWriter.Report(
        name + ", checked with fake.model",
        ZoneId.of("Europe/Berlin"),
        status(),
        details,
        journal,
        report().orElseThrow(),
        structure(),
        timeline,
        commonFaults,
        gainTolerance(),
        List.of(),
        Map.of());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public synchronized MonitorStatus status() {
    List<SensorStatus> sensors = new ArrayList<>();
    verdicts.forEach(
        (sensor, verdict) -> {
          boolean out = outOfService.contains(sensor);
          Verdict shown = out ? Verdict.unknown(sensor, "It is out of service.") : verdict;
          OptionalDouble none = OptionalDouble.empty();
          sensors.add(new SensorStatus(shown, Optional.empty(), out, none, none));
        });
    return new MonitorStatus(name, state, reason, Optional.of(TIME), sensors);
  }

  @Override
  public Map<String, String> settings(String prefix) {
    return Map.copyOf(settings);
  }

  @Override
  public synchronized List<AlarmState> alarms() {
    return List.copyOf(alarms.values());
  }

  @Override
  public synchronized void acknowledge(AlarmState.Id id, String user, String comment) {
    alarm(id, alarms.get(id).active(), true, user, comment);
    note(id.sensor(), "acknowledged", user, comment);
  }

  @Override
  public synchronized List<AlarmState> acknowledgeShown(
      List<AlarmState.Occurrence> shown, String user, String comment) {
    List<AlarmState> all = shown.stream().map(each -> alarms.get(each.id())).toList();
    if (!all.stream().map(AlarmState::occurrence).toList().equals(shown)) {
      throw new InputException("The alarm has risen again since it was shown.");
    }
    all.stream()
        .filter(alarm -> !alarm.acknowledged())
        .forEach(alarm -> acknowledge(alarm.id(), user, comment));
    return all.stream().filter(AlarmState::acknowledged).toList();
  }

  @Override
  public synchronized List<Diagnosis.CommonFault> commonFaults() {
    return commonFaults;
  }

  @Override
  public void shelve(AlarmState.Id alarm, Optional<Instant> until, String user) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void unshelve(AlarmState.Id alarm, String user) {
    throw new UnsupportedOperationException();
  }

  @Override
  public synchronized void setOutOfService(String sensor, boolean out, String user) {
    if (out ? outOfService.add(sensor) : outOfService.remove(sensor)) {
      note(sensor, out ? "out of service" : "in service", user, "");
    }
  }

  @Override
  public synchronized void retrain(String user) {
    training =
        Optional.of(
            new Training(Training.Phase.RUNNING, "Collecting healthy data: 10%.", TIME, user));
    if (unteachable) {
      training =
          Optional.of(
              new Training(
                  Training.Phase.FAILED,
                  "The last training failed: Every channel is empty.",
                  TIME,
                  user));
    }
    note("", "retraining", user, "");
  }

  @Override
  public synchronized Optional<String> retraining() {
    return training.filter(now -> now.phase() == Training.Phase.RUNNING).map(Training::message);
  }

  @Override
  public synchronized Optional<Training> training() {
    return training;
  }

  @Override
  public synchronized void cancelTraining(Instant began, String user) {
    training =
        Optional.of(
            new Training(Training.Phase.CANCELLED, "The training was cancelled.", began, user));
    note("", "training cancelled", user, "");
  }

  @Override
  public synchronized OptionalInt waitingVersion() {
    return waiting;
  }

  @Override
  public synchronized List<StoredVersion> models() {
    return IntStream.of(1, 2)
        .mapToObj(v -> new StoredVersion(v, TIME, v == activeVersion, "Learnt from live data."))
        .toList();
  }

  @Override
  public synchronized void activate(int version, String user) {
    if (version < 1 || version > 2) {
      throw new InputException("There is no version " + version + ".");
    }
    activeVersion = version;
    waiting = OptionalInt.empty();
    note("", "model activated", user, "");
  }

  @Override
  public synchronized Optional<TrainingReport> report() {
    List<TrainingReport.SensorFit> fits = new ArrayList<>();
    for (String sensor : verdicts.keySet()) {
      fits.add(
          fits.isEmpty()
              ? new TrainingReport.SensorFit(sensor, 0.2, Double.POSITIVE_INFINITY, 0.8, 2, false)
              : new TrainingReport.SensorFit(sensor, 0.98, 0.1, 0.05, 0.2, true));
    }
    return Optional.of(
        new TrainingReport(
            12_000,
            List.of(
                new TrainingReport.Mode(0, 2.5, 0.012, 0.7),
                new TrainingReport.Mode(0, 7.3, 0.02, 0.3)),
            fits,
            List.of(new TrainingReport.LeftOut("spare", "It is constant.")),
            List.of(),
            List.of(
                new TrainingReport.BadSpan(
                    fits.get(0).sensor(),
                    "healthy.csv",
                    TIME.minusSeconds(7200),
                    TIME.minusSeconds(5400),
                    FaultKind.STUCK,
                    "It stood still."))));
  }

  @Override
  public void record(Path file, Duration length, String user) {
    throw new UnsupportedOperationException();
  }

  @Override
  public List<JournalRecord> journal(int most) {
    return journal.stream().limit(most).toList();
  }

  @Override
  public synchronized SensorDetail detail(String sensor) {
    Verdict verdict = verdicts.get(sensor);
    Assurance assurance = assurances.get(sensor);
    boolean faulty = verdict.fault().isPresent();
    Random random = new Random(1);
    double[] truth = new double[2048];
    double[] measured = new double[truth.length];
    Arrays.setAll(truth, t -> Math.sin(0.0785 * t) + 0.6 * Math.sin(0.229 * t));
    Arrays.setAll(
        measured, t -> truth[t] + 0.05 * random.nextGaussian() + (faulty && t % 311 == 7 ? 5 : 0));
    return new SensorDetail(
        verdict,
        Optional.of(Window.adopt(TIME, 200, new double[][] {measured})),
        Optional.of(new Estimate(Window.adopt(TIME, 200, new double[][] {truth}), 0.05)),
        IntStream.range(0, 30)
            .mapToObj(
                i ->
                    new SensorDetail.Point(
                        TIME.plusSeconds(10L * i - 290), i < 26 ? 0.001 : verdict.probability()))
            .toList(),
        List.of(
            new SensorDetail.NamedTest(
                Stream.concat(Stream.of(sensor), verdicts.keySet().stream().limit(8))
                    .distinct()
                    .toList(),
                new Outcome(faulty, faulty ? 14.2 : 0.4),
                false)),
        Optional.of(assurance),
        assurance
            .gain()
            .map(gain -> Year.calibration(gain.value()))
            .orElse(CalibrationHistory.NONE));
  }

  @Override
  public synchronized Map<String, Assurance> assurances() {
    return Map.copyOf(assurances);
  }

  @Override
  public double gainTolerance() {
    return PipelineOptions.defaults().gainTolerance();
  }

  @Override
  public StructureHistory structure() {
    return Year.structure();
  }

  @Override
  public List<JournalRecord> journal(String sensor, int most) {
    return journal(Integer.MAX_VALUE).stream()
        .filter(entry -> entry.sensor().equals(sensor))
        .limit(most)
        .toList();
  }

  @Override
  public synchronized void replaced(String sensor, String user) {
    verdicts.put(sensor, Verdict.unknown(sensor, "Its new baseline is being learnt."));
    note(sensor, "replaced", user, "");
  }

  @Override
  public synchronized void acceptAsNormal(String user) {
    if (unteachable) {
      throw new InputException(
          "This condition cannot be made normal while a sensor is faulty in it.");
    }
    training =
        Optional.of(
            new Training(Training.Phase.RUNNING, "Collecting healthy data: 10%.", TIME, user));
    note("", "accepting as normal", user, "");
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public void withdraw(String topic) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void warn(String topic, String message) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Map<String, Long> counters() {
    return Map.of("windows_skipped", 3L);
  }

  private static Verdict healthy(String sensor) {
    return new Verdict(sensor, Status.OK, 0.001, Optional.empty(), "It agrees with the others.");
  }

  private void alarm(AlarmState.Id id, boolean active, boolean seen, String user, String comment) {
    String message = id.sensor().isEmpty() ? reason : verdicts.get(id.sensor()).reason();
    alarms.put(
        id,
        new AlarmState(id, active, seen, false, Optional.empty(), TIME, message, user, comment));
  }

  private void note(String sensor, String event, String user, String detail) {
    journal.add(0, new JournalRecord(journal.size() + 1L, TIME, sensor, event, user, detail));
  }
}
