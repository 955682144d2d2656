package org.sensorsieve.monitor.live;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.core.control.Alarm;
import org.sensorsieve.core.control.JournalEntry;
import org.sensorsieve.core.control.ModelVersion;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.monitor.board.Situation;
import org.sensorsieve.monitor.config.Keys;
import org.sensorsieve.monitor.host.Threads;

/** One running monitor: two threads, and what users may ask of them. */
final class LiveMonitor implements MonitorControl {
  private final Wiring parts;
  private final Supervisor supervisor;
  private final Thread intake;
  private final Thread diagnosis;
  private final Supplier<Optional<String>> runtimeWarning;

  LiveMonitor(Wiring parts, Supplier<Optional<String>> runtimeWarning) {
    this.parts = parts;
    this.runtimeWarning = runtimeWarning;
    supervisor = new Supervisor(parts);
    intake = Threads.create("monitor-" + parts.name, supervisor);
    diagnosis = Threads.create("diagnosis-" + parts.name, parts.rounds);
  }

  void start() {
    parts.board.note("", "started", "", "");
    intake.start();
    diagnosis.start();
  }

  void configure(Map<String, String> keys) {
    parts.keys = keys;
  }

  /** Whether it must be started again to have another go at its name or its folder. */
  boolean refused() {
    return parts.refusal.isPresent();
  }

  void stop() {
    supervisor.stop();
    diagnosis.interrupt();
    Threads.join(intake);
    Threads.join(diagnosis);
    parts.board.update(
        Situation.of(MonitorState.STOPPED, "The monitor was stopped."), Optional.empty(), false);
    parts.host.sinks().awaitLast(parts.name);
  }

  @Override
  public String name() {
    return parts.name;
  }

  @Override
  public MonitorStatus status() {
    return parts.board.status();
  }

  @Override
  public Map<String, String> settings(String prefix) {
    return Keys.under(prefix, parts.keys);
  }

  @Override
  public List<Alarm> alarms() {
    return parts.board.alarms();
  }

  @Override
  public void acknowledge(Alarm.Id alarm, String user, String comment) {
    parts.board.acknowledge(alarm, user, comment);
  }

  @Override
  public void shelve(Alarm.Id alarm, Optional<Instant> until, String user) {
    parts.board.shelve(alarm, until, user);
  }

  @Override
  public void unshelve(Alarm.Id alarm, String user) {
    parts.board.unshelve(alarm, user);
  }

  @Override
  public void setOutOfService(String sensor, boolean out, String user) {
    parts.board.setOutOfService(sensor, out, user);
  }

  @Override
  public void retrain(String user) {
    checkWorking();
    parts.commissioning.request(user);
  }

  @Override
  public Optional<String> retraining() {
    return parts.commissioning.progress();
  }

  @Override
  public List<ModelVersion> models() {
    return parts.store.versions();
  }

  @Override
  public void activate(int version, String user) {
    checkWorking();
    parts.models.activate(version, user);
  }

  @Override
  public Optional<TrainingReport> report() {
    return parts.models.model().map(Model::report);
  }

  @Override
  public void record(Path file, Duration length, String user) {
    checkWorking();
    parts.taping.start(file, supervisor.declared(), length, user);
  }

  @Override
  public List<JournalEntry> journal(int most) {
    return parts.board.journal(most);
  }

  @Override
  public SensorDetail detail(String sensor) {
    return parts.rounds.detail(
        status().sensors().stream()
            .map(SensorStatus::verdict)
            .filter(verdict -> verdict.sensor().equals(sensor))
            .findAny()
            .orElseThrow(
                () ->
                    new InputException(
                        "The monitor " + name() + " has no sensor \"" + sensor + "\".")));
  }

  @Override
  public Map<String, Assurance> assurances() {
    return Map.of();
  }

  @Override
  public double gainTolerance() {
    return PipelineOptions.defaults().gainTolerance();
  }

  @Override
  public StructureHistory structure() {
    return StructureHistory.NONE;
  }

  @Override
  public List<JournalEntry> journal(String sensor, int most) {
    return journal(Integer.MAX_VALUE).stream()
        .filter(entry -> entry.sensor().equals(sensor))
        .limit(most)
        .toList();
  }

  @Override
  public void replaced(String sensor, String user) {
    throw new InputException("This monitor cannot learn a new baseline.");
  }

  @Override
  public void acceptAsNormal(String user) {
    throw new InputException("This monitor cannot add a condition to its model.");
  }

  @Override
  public List<String> warnings() {
    return Stream.of(
            runtimeWarning.get().stream(),
            parts.archive.trouble().stream(),
            parts.commissioning.failure().stream(),
            parts.gauges.notices().stream(),
            parts.link.warnings().stream(),
            parts.host.sinks().warnings(name()).stream())
        .flatMap(warnings -> warnings)
        .toList();
  }

  @Override
  public void warn(String topic, String message) {
    parts.gauges.notice(topic, message);
  }

  @Override
  public void withdraw(String topic) {
    parts.gauges.withdraw(topic);
  }

  @Override
  public Map<String, Long> counters() {
    return parts.gauges.counters();
  }

  private void checkWorking() {
    parts.board.checkRunning();
    if (refused()) {
      throw new InputException(parts.refusal.orElseThrow());
    }
  }
}
