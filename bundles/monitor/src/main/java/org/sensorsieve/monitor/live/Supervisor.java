package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.board.Outage;
import org.sensorsieve.monitor.board.Situation;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Whiteboard;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.RollCall;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.route.Inflow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that keeps a monitor in step with its configuration, its services and its data. Each
 * pass looks at all of them afresh, so it does not matter in which order they come and go.
 */
final class Supervisor implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final long PASS_MILLIS = 100;

  /** Longer than a container takes from its first bundle to its last, as it starts or stops. */
  private static final Duration TURNOVER = Duration.ofSeconds(30);

  private final String name;
  private final MonitorFolder folder;
  private final SharedServices services;
  private final Supplier<Map<String, String>> configured;
  private final StatusBoard board;
  private final Gauges gauges;
  private final Cpu.Share share;
  private final SlowTagLogs levels;
  private final SourceLink link;
  private final ActiveModel models;
  private final LiveRecording recording;
  private final MemoryKeeper keeper;
  private final Lanes lanes;
  private final Commissioning commissioning;
  private final Runnable restart;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Set<String> everBound = new HashSet<>();
  private volatile List<String> declared = List.of();
  private SensorMatch roster = new SensorMatch(List.of(), List.of());
  private Map<String, String> applied = Map.of("", "");
  private @Nullable MonitorSettings settings;
  private String wrongKey = "";
  private long appliedAt;
  private long completeAt;
  private volatile double gainTolerance = PipelineOptions.defaults().gainTolerance();
  private List<String> mutePool = List.of();
  private List<Object> strategyTried = List.of();
  private Optional<String> strategyRefusal = Optional.empty();

  /** With the way to ask for the monitor to be started again. */
  Supervisor(
      String name,
      MonitorFolder folder,
      SharedServices services,
      Supplier<Map<String, String>> configured,
      StatusBoard board,
      Gauges gauges,
      Cpu.Share share,
      SlowTagLogs levels,
      SourceLink link,
      ActiveModel models,
      LiveRecording recording,
      MemoryKeeper keeper,
      Lanes lanes,
      Commissioning commissioning,
      Runnable restart) {
    this.name = name;
    this.folder = folder;
    this.services = services;
    this.configured = configured;
    this.board = board;
    this.gauges = gauges;
    this.share = share;
    this.levels = levels;
    this.link = link;
    this.models = models;
    this.recording = recording;
    this.keeper = keeper;
    this.lanes = lanes;
    this.commissioning = commissioning;
    this.restart = restart;

    completeAt = services.time().nanos();
  }

  /** The sensors as the source names them. */
  List<String> declared() {
    return declared;
  }

  double gainTolerance() {
    return gainTolerance;
  }

  void stop() {
    stop.countDown();
  }

  @Override
  public void run() {
    long began = Cpu.threadNanos();
    try {
      do {
        try {
          pass();

        } catch (RuntimeException | LinkageError | VirtualMachineError e) {
          if (gauges.notice("internal").isEmpty()) {
            Wording.log(LOG, "The monitor " + name + " failed", e);
          }
          gauges.notice("internal", "The monitor fails: " + Wording.cause(e));
          board.update(
              Situation.of(MonitorState.WAITING, "The monitor fails: " + Wording.cause(e)),
              Optional.empty(),
              false);
        }
        gauges.set("cpu_milliseconds", (Cpu.threadNanos() - began + share.usedNanos()) / 1_000_000);
      } while (!stop.await(PASS_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      link.close();
      lanes.follow(List.of(), Map.of());
      commissioning.suspend();
      keeper.keepLevels(true);
      recording.end("the monitor has stopped");
    }
  }

  private void pass() {
    if (folder.claim.changed()) {
      restart.run();
    }
    apply(configured.get());
    MonitorSettings now = settings;
    if (now == null) {
      link.close();
      lanes.follow(List.of(), Map.of());
      declared = List.of();
      MonitorState state = folder.standby ? MonitorState.WAITING : MonitorState.MISCONFIGURED;
      board.update(Situation.of(state, wrongKey), Optional.empty(), false);
      return;
    }
    models.follow(now.model());
    Optional<ActiveModel.Loaded> loaded = models.loaded();
    List<Model> groups = loaded.map(ActiveModel.Loaded::groups).orElse(List.of());
    Inflow inflow = link.poll(services.sources().named(now.source()), now, groups);
    declared = inflow.tags();
    if (!roster.isFor(groups, declared)) {
      roster = new SensorMatch(groups, declared);
    }
    Remarks remarks = commissioning.remarks();
    Presence presence = link.judge(inflow, roster, remarks.census(), now);
    recording.add(
        inflow,
        Stream.concat(roster.slow().values().stream(), remarks.census().slow().stream()),
        now.lateness());
    Map<String, Outage> outages =
        roster.outages(presence.troubles(), link.fault().isPresent(), remarks);
    Optional<String> wrong =
        models
            .refusal()
            .or(() -> Fit.mismatch(groups, roster, inflow, presence, now))
            .or(() -> strategyRefusal(now));
    List<Plan> plans = wrong.isEmpty() && loaded.isPresent() ? plans(loaded.get(), now) : List.of();
    lanes.follow(plans, roster.keys());
    Situation brief = situation(now, link.refusal().or(() -> wrong).or(lanes::refusal), groups);
    boolean monitoring = brief.state() == MonitorState.MONITORING;
    board.update(
        brief.with(monitoring ? remark(now) : "", roster.sensors(), outages, roster.keys()),
        link.fault(),
        link.flowing());
    // Before these rows are judged, so that a request which follows their verdict gets none of
    // them.
    commissioning.advance(inflow, roster, now);
    // Only now, so that the board knows of the data before it gets a verdict on it.
    for (int g = 0; g < plans.size(); g++) {
      Optional<WindowQueue.Logged> logged =
          Optional.ofNullable(roster.slow().get(g))
              .filter(unused -> monitoring)
              .map(logged(presence.calls().get(g)));
      List<Chunk> chunks = inflow.of(g).chunksWithout(levels.inOtherUnits().keySet());
      lanes
          .of(plans.get(g).key)
          .ifPresent(
              lane -> {
                lane.loop.leaveOut(outages.keySet());
                lane.windows.open(logged);
                lane.windows.add(chunks, link.temperature(), link.paused(), link.lost());
              });
    }

    keeper.keepLevels(false);
    warnOfInputs(inflow, now.learning().inputs());
    want(inflow, plans, now);
  }

  private static Function<SlowGroup, WindowQueue.Logged> logged(@Nullable RollCall call) {
    return group -> new WindowQueue.Logged(group, call == null ? Duration.ZERO : call.patience());
  }

  /** One for each group, or none while a service is missing. */
  private List<Plan> plans(ActiveModel.Loaded loaded, MonitorSettings now) {
    Optional<Strategy> strategy = services.strategies().named(now.strategy());
    List<Plan> plans = new ArrayList<>();
    for (Model group : loaded.groups()) {
      Optional<Engine> engine = services.engine(group.kind());
      if (strategy.isEmpty() || engine.isEmpty()) {
        return List.of();
      }
      plans.add(new Plan(engine.get(), loaded, plans.size(), strategy.get(), now));
    }
    return plans;
  }

  private void warnOfInputs(Inflow inflow, Wildcards inputs) {
    if (inputs.patterns().isEmpty()
        || inflow.tags().isEmpty()
        || inflow.logged().stream().anyMatch(inputs.matcher())) {
      gauges.withdraw("inputs");
    } else {
      gauges.notice(
          "inputs",
          "The key \"inputs\" matches none of the source's slow tags. Name the known causes among them.");
    }
  }

  private String remark(MonitorSettings now) {
    if (now.sleeps() && link.paused()) {
      return ("The network rests between bursts. " + link.down().orElse("")).strip();
    }
    return gauges.notice("overload").orElseGet(commissioning::joining);
  }

  private void apply(Map<String, String> keys) {
    if (keys.equals(applied)) {
      return;
    }
    applied = keys;
    appliedAt = services.time().nanos();
    settings = null;
    try {
      wrongKey = folder.refusal.orElse("");
      if (wrongKey.isEmpty()) {
        settings = MonitorSettings.parse(keys);
        gainTolerance = settings.pipeline().gainTolerance();
        folder.archive.keep(settings.journalEntries());
      }
    } catch (InputException e) {
      wrongKey = Wording.cause(e);
    }
  }

  /**
   * In the sequential mode only the pool is read, and silent sensors so that their return shows.
   */
  private void want(Inflow inflow, List<Plan> plans, MonitorSettings now) {
    List<String> asked = lanes.of("").map(lane -> lane.windows.asked()).orElse(List.of());
    Inlet.Poll poll = inflow.of(plans.stream().map(plan -> plan.key).toList().indexOf(""));
    // Only the other sensors can tell a pool that is all silent from a lost link.
    boolean mute =
        link.flowing()
            && inflow.streams().stream()
                .anyMatch(
                    stream ->
                        stream.poll().equals(poll)
                            && stream.silence().compareTo(now.stale().dividedBy(2)) > 0);
    mutePool = mute || asked.equals(mutePool) ? asked : List.of();
    boolean collecting = commissioning.progress().isPresent() && !commissioning.training();
    boolean all = asked.equals(mutePool) || collecting || recording.active();
    Set<String> tags = new HashSet<>(declared);
    if (!all) {
      poll.sensors().forEach(tags::remove);
      tags.addAll(roster.tags(asked));
    }
    tags.addAll(poll.silent());
    if (!tags.isEmpty()) {
      link.want(Collections.unmodifiableSet(tags), all);
    }
  }

  private Situation situation(MonitorSettings now, Optional<String> wrong, List<Model> groups) {
    Optional<Situation> absent =
        absent("source", now.source(), services.sources(), now)
            .or(() -> absent("strategy", now.strategy(), services.strategies(), now));
    boolean lacking = models.lacking();
    Optional<Model> model =
        groups.stream().filter(group -> services.engine(group.kind()).isEmpty()).findFirst();
    boolean unserved = !lacking && (groups.isEmpty() || model.isPresent());
    if (absent.isEmpty() && !unserved) {
      completeAt = services.time().nanos();
    }
    boolean passing = services.time().nanos() - completeAt < TURNOVER.toNanos();
    if (wrong.isPresent()) {
      return Situation.of(MonitorState.MISCONFIGURED, wrong.get());
    }
    if (absent.isPresent()) {
      return absent.get().passing(passing);
    }
    if (lacking && commissioning.training()) {
      return Situation.of(MonitorState.TRAINING, commissioning.progress().orElse(""));
    }
    if (link.lost()) {
      return Situation.of(MonitorState.LINK_LOST, link.fault().orElse(""));
    }
    if (!link.flowing()) {
      return Situation.of(
          MonitorState.WAITING,
          ((now.sleeps()
                      ? "Waiting for a burst from the source. "
                      : "Waiting for data from the source. ")
                  + link.down().orElse(""))
              .strip());
    }
    if (lacking) {
      String progress = commissioning.progress().orElse("Finding the rate of the data.");
      return Situation.of(
          MonitorState.COLLECTING, (progress + " " + commissioning.failure().orElse("")).strip());
    }
    if (unserved) {
      String missing =
          model
              .map(
                  found ->
                      "the services that judge with a "
                          + found.kind().name().toLowerCase(Locale.ROOT)
                          + " model")
              .orElse("the model services");
      return Situation.of(MonitorState.WAITING, "Waiting for " + missing + ". Start their bundles.")
          .passing(passing);
    }
    return Situation.of(
        MonitorState.MONITORING,
        gauges
            .notice("diagnosis")
            .or(() -> gauges.notice("broken"))
            .orElse("Waiting for an unbroken window of data to be judged."));
  }

  /** A service that was there has stopped; one that never came is taken for a wrong name. */
  private Optional<Situation> absent(
      String key, String name, Whiteboard<?> offered, MonitorSettings now) {
    if (offered.named(name).isPresent()) {
      everBound.add(key + "=" + name);
      return Optional.empty();
    }
    boolean wrong =
        !everBound.contains(key + "=" + name)
            && services.time().nanos() - appliedAt > now.stale().toNanos();
    String others =
        offered.names().isEmpty() ? "" : ", or choose " + String.join(", ", offered.names());
    return Optional.of(
        Situation.of(
            wrong ? MonitorState.MISCONFIGURED : MonitorState.WAITING,
            "The key \"%s\" names \"%s\", which is not running. Start its bundle%s."
                .formatted(key, name, others)));
  }

  /** Tries the strategy's keys early, so that a wrong one shows before a model has been learnt. */
  private Optional<String> strategyRefusal(MonitorSettings now) {
    Optional<Strategy> strategy = services.strategies().named(now.strategy());
    if (strategy.isEmpty() || declared.size() < 2 || !models.lacking()) {
      strategyTried = List.of();
      return Optional.empty();
    }
    List<Object> trial =
        List.of(strategy.get(), now.pipeline().strategySettings(), declared.size());
    if (!trial.equals(strategyTried)) {
      strategyTried = trial;
      strategyRefusal = Optional.empty();
      try {
        strategy
            .get()
            .start(declared.size(), now.pipeline().strategySettings(), new SplittableRandom(0));
      } catch (RuntimeException e) {
        strategyRefusal =
            Optional.of(
                "The strategy \"" + now.strategy() + "\" cannot start: " + Wording.cause(e));
      }
    }
    return strategyRefusal;
  }
}
