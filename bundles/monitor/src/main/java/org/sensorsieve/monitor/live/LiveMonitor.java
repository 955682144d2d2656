package org.sensorsieve.monitor.live;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Alarm;
import org.sensorsieve.core.control.JournalEntry;
import org.sensorsieve.core.control.ModelVersion;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.OtherTags;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.monitor.board.Situation;
import org.sensorsieve.monitor.config.Keys;
import org.sensorsieve.monitor.host.Threads;

/** One running monitor: its threads, and what users may ask of them. */
final class LiveMonitor implements MonitorControl {
  private final Wiring wiring;
  private final Supervisor supervisor;
  private final Thread intake;

  private final Supplier<Optional<String>> runtimeWarning;

  LiveMonitor(
      Wiring wiring, Supplier<Optional<String>> runtimeWarning, Consumer<LiveMonitor> restart) {
    this.wiring = wiring;
    this.runtimeWarning = runtimeWarning;
    supervisor = new Supervisor(wiring, () -> restart.accept(this));
    intake = Threads.create("monitor-" + wiring.name, supervisor);
  }

  void start() {
    wiring.board.note("", "started", "", "");
    if (!refused()) {
      wiring.keeper.open();
      wiring.commissioning.resume();
    }
    intake.start();
  }

  void configure(Map<String, String> keys) {
    wiring.keys = keys;
  }

  /** Whether it must be started again to have another go at its name or its folder. */
  boolean refused() {
    return wiring.refusal.isPresent();
  }

  void stop() {
    supervisor.stop();
    wiring.lanes.stop();
    Threads.join(intake);
    wiring.lanes.join();
    wiring.board.update(
        Situation.of(MonitorState.STOPPED, "The monitor was stopped."), Optional.empty(), false);
    wiring.keeper.close();
    wiring.claim.release();
    wiring.services.sinks().awaitLast(wiring.name);
  }

  @Override
  public String name() {
    return wiring.name;
  }

  @Override
  public boolean standby() {
    return wiring.standby;
  }

  @Override
  public MonitorStatus status() {
    return wiring.board.status();
  }

  @Override
  public Map<String, String> settings(String prefix) {
    return Keys.under(prefix, wiring.keys);
  }

  @Override
  public List<Alarm> alarms() {
    return wiring.board.alarms();
  }

  @Override
  public void acknowledge(Alarm.Id alarm, String user, String comment) {
    wiring.board.acknowledge(alarm, user, comment);
  }

  @Override
  public List<Alarm> acknowledgeShown(List<Alarm.Occurrence> shown, String user, String comment) {
    return wiring.board.acknowledgeShown(shown, user, comment);
  }

  @Override
  public List<Diagnosis.CommonFault> commonFaults() {
    return wiring.board.commonFaults();
  }

  @Override
  public void shelve(Alarm.Id alarm, Optional<Instant> until, String user) {
    wiring.board.shelve(alarm, until, user);
  }

  @Override
  public void unshelve(Alarm.Id alarm, String user) {
    wiring.board.unshelve(alarm, user);
  }

  @Override
  public void setOutOfService(String sensor, boolean out, String user) {
    wiring.board.setOutOfService(sensor, out, user);
  }

  @Override
  public void retrain(String user) {
    checkWorking();
    wiring.commissioning.request(Purpose.RETRAIN, user);
  }

  @Override
  public Optional<String> retraining() {
    return wiring.commissioning.progress();
  }

  @Override
  public Optional<Training> training() {
    return wiring.commissioning.requested();
  }

  @Override
  public void cancelTraining(Instant began, String user) {
    checkWorking();
    wiring.commissioning.cancel(began, user);
  }

  @Override
  public OptionalInt waitingVersion() {
    return wiring.store.waiting();
  }

  @Override
  public List<ModelVersion> models() {
    return wiring.store.versions();
  }

  @Override
  public void activate(int version, String user) {
    checkWorking();
    wiring.models.activate(version, user);
  }

  @Override
  public Optional<TrainingReport> report() {
    return model()
        .map(
            whole -> {
              List<TrainingReport> all = whole.groups().stream().map(Model::report).toList();
              return new TrainingReport(
                  all.get(0).samples(),
                  joined(all, TrainingReport::modes),
                  joined(all, TrainingReport::sensors),
                  joined(all, TrainingReport::leftOut),
                  joined(all, TrainingReport::warnings),
                  joined(all, TrainingReport::badSpans));
            });
  }

  @Override
  public Optional<Model> model() {
    return wiring.models.model();
  }

  private static <T> List<T> joined(
      List<TrainingReport> reports, Function<TrainingReport, List<T>> part) {
    return reports.stream().map(part).flatMap(List::stream).distinct().toList();
  }

  @Override
  public void record(Path file, Duration length, String user) {
    checkWorking();
    wiring.recording.start(file, supervisor.declared(), length, user);
  }

  @Override
  public List<JournalEntry> journal(int most) {
    return wiring.archive.newest(most);
  }

  @Override
  public List<JournalEntry> journal(String sensor, int most) {
    return wiring.archive.about(sensor, most);
  }

  @Override
  public SensorDetail detail(String sensor) {
    Verdict verdict =
        status().sensors().stream()
            .map(SensorStatus::verdict)
            .filter(found -> found.sensor().equals(sensor))
            .findAny()
            .orElseThrow(
                () ->
                    new InputException(
                        "The monitor " + name() + " has no sensor \"" + sensor + "\"."));
    Optional<Lanes.Lane> lane = wiring.lanes.judging(sensor);
    lane.ifPresent(found -> found.diagnostician.estimateOnRequest(sensor));
    return lane.map(found -> found.recent)
        .orElseGet(RecentRounds::new)
        .detail(
            verdict,
            Optional.ofNullable(assurances().get(sensor)),
            wiring.keeper.trends().calibration(sensor));
  }

  @Override
  public Map<String, Assurance> assurances() {
    return wiring.board.assurances();
  }

  @Override
  public double gainTolerance() {
    return supervisor.gainTolerance();
  }

  @Override
  public StructureHistory structure() {
    return wiring.keeper.trends().structure();
  }

  @Override
  public void replaced(String sensor, String user) {
    checkWorking();
    if (OtherTags.in(status()).contains(sensor)) {
      throw new InputException("\"" + sensor + "\" is not judged, so it has no baseline.");
    } else if (wiring.models.groups().stream()
        .anyMatch(group -> group.sensors().contains(sensor))) {
      wiring.board.replace(sensor, user);
      wiring.levels.distrust(sensor);
    } else if (wiring.models.model().isEmpty()) {
      throw new InputException("There is no model yet, so \"" + sensor + "\" has no baseline.");
    } else {
      wiring.commissioning.bringBack(sensor, user);
    }
  }

  @Override
  public void acceptAsNormal(String user) {
    checkWorking();
    wiring.commissioning.request(Purpose.EXTEND, user);
  }

  @Override
  public List<String> warnings() {
    return Stream.of(
            runtimeWarning.get().stream(),
            wiring.claim.warning().stream(),
            wiring.archive.trouble().stream(),
            wiring.keeper.warnings().stream(),
            wiring.commissioning.failure().stream(),
            wiring.gauges.notices().stream(),
            wiring.link.warnings().stream(),
            wiring.services.sinks().warnings(name()).stream())
        .flatMap(warnings -> warnings)
        .toList();
  }

  @Override
  public void warn(String topic, String message) {
    wiring.gauges.notice(topic, message);
  }

  @Override
  public void withdraw(String topic) {
    wiring.gauges.withdraw(topic);
  }

  @Override
  public Map<String, Long> counters() {
    return wiring.gauges.counters();
  }

  private void checkWorking() {
    wiring.board.checkRunning();
    if (refused()) {
      throw new InputException(wiring.refusal.orElseThrow());
    }
  }
}
