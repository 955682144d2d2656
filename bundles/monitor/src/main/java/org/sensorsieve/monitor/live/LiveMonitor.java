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
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.OtherTags;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.monitor.board.Situation;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.config.MonitorKeys;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.store.Spools;

/** One running monitor: its threads, and what users may ask of them. */
final class LiveMonitor implements MonitorControl {
  private final String name;
  private final MonitorFolder folder;
  private final SharedServices services;
  private final Gauges gauges;
  private final StatusBoard board;
  private final SlowTagLogs levels;
  private final SourceLink link;
  private final ActiveModel models;
  private final LiveRecording recording;
  private final MemoryKeeper keeper;
  private final Lanes lanes;
  private final Commissioning commissioning;
  private final Supervisor supervisor;
  private final Thread intake;

  private final Supplier<Optional<String>> runtimeWarning;
  private volatile Map<String, String> keys;

  LiveMonitor(
      String name,
      MonitorFolder folder,
      SharedServices services,
      Map<String, String> keys,
      Supplier<Optional<String>> runtimeWarning,
      Consumer<LiveMonitor> restart) {
    this.name = name;
    this.folder = folder;
    this.services = services;
    this.keys = keys;
    this.runtimeWarning = runtimeWarning;
    Time time = services.time();
    Cpu.Share share = services.cpu().share();
    gauges = new Gauges(time);
    board = new StatusBoard(name, folder.archive, time, services.sinks()::publish);
    levels = new SlowTagLogs(time);
    link = new SourceLink(name, time, gauges, levels);
    models = new ActiveModel(folder.store, services, board);
    recording = new LiveRecording(board, gauges, levels);
    keeper = new MemoryKeeper(folder.directory, levels, board, time);
    lanes = new Lanes(name, time, board, gauges, share, keeper, levels);
    Spools spools = new Spools(folder.directory.resolve("collection"));
    commissioning =
        new Commissioning(
            name,
            services,
            board,
            gauges,
            models,
            levels,
            spools,
            new TrainingCollector(spools, levels, link, time),
            (jobs, engines, learning) ->
                new TrainingThread(name, share, lanes, jobs, engines, learning));
    supervisor =
        new Supervisor(
            name,
            folder,
            services,
            () -> this.keys,
            board,
            gauges,
            share,
            levels,
            link,
            models,
            recording,
            keeper,
            lanes,
            commissioning,
            () -> restart.accept(this));
    intake = Threads.create("monitor-" + name, supervisor);
  }

  void start() {
    board.note("", "started", "", "");
    if (!refused()) {
      keeper.open();
      commissioning.resume();
    }
    intake.start();
  }

  void configure(Map<String, String> keys) {
    this.keys = keys;
  }

  /** Whether it must be started again to have another go at its name or its folder. */
  boolean refused() {
    return folder.refusal.isPresent();
  }

  void stop() {
    supervisor.stop();
    lanes.stop();
    Threads.join(intake);
    lanes.join();
    board.update(
        Situation.of(MonitorState.STOPPED, "The monitor was stopped."), Optional.empty(), false);
    keeper.close();
    folder.claim.release();
    services.sinks().awaitLast(name);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean standby() {
    return folder.standby;
  }

  @Override
  public MonitorStatus status() {
    return board.status();
  }

  @Override
  public Map<String, String> settings(String prefix) {
    return MonitorKeys.under(prefix, keys);
  }

  @Override
  public List<AlarmState> alarms() {
    return board.alarms();
  }

  @Override
  public void acknowledge(AlarmState.Id alarm, String user, String comment) {
    board.acknowledge(alarm, user, comment);
  }

  @Override
  public List<AlarmState> acknowledgeShown(
      List<AlarmState.Occurrence> shown, String user, String comment) {
    return board.acknowledgeShown(shown, user, comment);
  }

  @Override
  public List<Diagnosis.CommonFault> commonFaults() {
    return board.commonFaults();
  }

  @Override
  public void shelve(AlarmState.Id alarm, Optional<Instant> until, String user) {
    board.shelve(alarm, until, user);
  }

  @Override
  public void unshelve(AlarmState.Id alarm, String user) {
    board.unshelve(alarm, user);
  }

  @Override
  public void setOutOfService(String sensor, boolean out, String user) {
    board.setOutOfService(sensor, out, user);
  }

  @Override
  public void retrain(String user) {
    checkWorking();
    commissioning.request(Purpose.RETRAIN, user);
  }

  @Override
  public Optional<String> retraining() {
    return commissioning.progress();
  }

  @Override
  public Optional<Training> training() {
    return commissioning.requested();
  }

  @Override
  public void cancelTraining(Instant began, String user) {
    checkWorking();
    commissioning.cancel(began, user);
  }

  @Override
  public OptionalInt waitingVersion() {
    return folder.store.waiting();
  }

  @Override
  public List<StoredVersion> models() {
    return folder.store.versions();
  }

  @Override
  public void activate(int version, String user) {
    checkWorking();
    models.activate(version, user);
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
    return models.model();
  }

  private static <T> List<T> joined(
      List<TrainingReport> reports, Function<TrainingReport, List<T>> part) {
    return reports.stream().map(part).flatMap(List::stream).distinct().toList();
  }

  @Override
  public void record(Path file, Duration length, String user) {
    checkWorking();
    recording.start(file, supervisor.declared(), length, user);
  }

  @Override
  public List<JournalRecord> journal(int most) {
    return folder.archive.newest(most);
  }

  @Override
  public List<JournalRecord> journal(String sensor, int most) {
    return folder.archive.about(sensor, most);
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
    Optional<Lanes.Lane> lane = lanes.judging(sensor);
    lane.ifPresent(found -> found.loop.estimateOnRequest(sensor));
    return lane.map(found -> found.recent)
        .orElseGet(RecentRounds::new)
        .detail(
            verdict,
            Optional.ofNullable(assurances().get(sensor)),
            keeper.trends().calibration(sensor));
  }

  @Override
  public Map<String, Assurance> assurances() {
    return board.assurances();
  }

  @Override
  public double gainTolerance() {
    return supervisor.gainTolerance();
  }

  @Override
  public StructureHistory structure() {
    return keeper.trends().structure();
  }

  @Override
  public void replaced(String sensor, String user) {
    checkWorking();
    if (OtherTags.in(status()).contains(sensor)) {
      throw new InputException("\"" + sensor + "\" is not judged, so it has no baseline.");
    } else if (models.groups().stream().anyMatch(group -> group.sensors().contains(sensor))) {
      board.replace(sensor, user);
      levels.distrust(sensor);
    } else if (models.model().isEmpty()) {
      throw new InputException("There is no model yet, so \"" + sensor + "\" has no baseline.");
    } else {
      commissioning.bringBack(sensor, user);
    }
  }

  @Override
  public void acceptAsNormal(String user) {
    checkWorking();
    commissioning.request(Purpose.EXTEND, user);
  }

  @Override
  public List<String> warnings() {
    return Stream.of(
            runtimeWarning.get().stream(),
            folder.claim.warning().stream(),
            folder.archive.trouble().stream(),
            keeper.warnings().stream(),
            commissioning.failure().stream(),
            gauges.notices().stream(),
            link.warnings().stream(),
            services.sinks().warnings(name()).stream())
        .flatMap(warnings -> warnings)
        .toList();
  }

  @Override
  public void warn(String topic, String message) {
    gauges.notice(topic, message);
  }

  @Override
  public void withdraw(String topic) {
    gauges.withdraw(topic);
  }

  @Override
  public Map<String, Long> counters() {
    return gauges.counters();
  }

  private void checkWorking() {
    board.checkRunning();
    if (refused()) {
      throw new InputException(folder.refusal.orElseThrow());
    }
  }
}
