package org.sensorsieve.monitor.live;

import java.time.Duration;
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
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.board.Outage;
import org.sensorsieve.monitor.board.Situation;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Whiteboard;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that keeps a monitor in step with its configuration, its services and its data. Each
 * pass looks at all of them afresh, so it does not matter in which order they come and go.
 */
final class Supervisor implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final long PASS_MILLIS = 100;
  private static final long MOST_WINDOW_VALUES = 50_000_000;

  /** Longer than a container takes from its first bundle to its last, as it starts or stops. */
  private static final Duration TURNOVER = Duration.ofSeconds(30);

  private final Wiring wiring;
  private final Runnable restart;
  private final SharedServices services;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Set<String> everBound = new HashSet<>();
  private volatile List<String> declared = List.of();
  private Roster roster = new Roster(Optional.empty(), List.of());
  private Map<String, String> applied = Map.of("", "");
  private @Nullable Settings settings;
  private String wrongKey = "";
  private long appliedAt;
  private long completeAt;
  private volatile double gainTolerance = PipelineOptions.defaults().gainTolerance();
  private List<String> mutePool = List.of();
  private List<Object> strategyTried = List.of();
  private Optional<String> strategyRefusal = Optional.empty();

  /** With the way to ask for the monitor to be started again. */
  Supervisor(Wiring wiring, Runnable restart) {
    this.restart = restart;
    this.wiring = wiring;
    this.services = wiring.services;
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
          if (wiring.gauges.notice("internal").isEmpty()) {
            Wording.log(LOG, "The monitor " + wiring.name + " failed", e);
          }
          wiring.gauges.notice("internal", "The monitor fails: " + Wording.cause(e));
          wiring.board.update(
              Situation.of(MonitorState.WAITING, "The monitor fails: " + Wording.cause(e)),
              Optional.empty(),
              false);
        }
        wiring.gauges.set(
            "cpu_milliseconds", (Cpu.threadNanos() - began + wiring.share.usedNanos()) / 1_000_000);
      } while (!stop.await(PASS_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      wiring.link.close();
      wiring.windows.follow(null);
      wiring.commissioning.abandon();
      wiring.recording.end("the monitor has stopped");
    }
  }

  private void pass() {
    if (wiring.claim.changed()) {
      restart.run();
    }
    apply(wiring.keys);
    Settings now = settings;
    if (now == null) {
      wiring.link.close();
      wiring.windows.follow(null);
      declared = List.of();
      wiring.board.update(
          Situation.of(MonitorState.MISCONFIGURED, wrongKey), Optional.empty(), false);
      return;
    }
    wiring.models.follow(now.model());
    Inlet.Poll poll =
        wiring.link.poll(
            services.sources().named(now.source()),
            now,
            wiring.models.model().map(Model::rate).orElse(Double.NaN));
    declared = poll.sensors();
    wiring.recording.add(poll.chunks());
    wiring.commissioning.advance(poll.chunks(), now);
    Optional<ActiveModel.Loaded> loaded = wiring.models.loaded();
    Optional<Model> model = loaded.map(ActiveModel.Loaded::model);
    if (!roster.isFor(model, declared)) {
      roster = new Roster(model, declared);
    }
    Map<String, Outage> outages = roster.outages(poll.troubles(), wiring.link.fault().isPresent());
    wiring.diagnostician.leaveOut(outages.keySet());
    Optional<String> wrong =
        wiring
            .models
            .refusal()
            .or(() -> model.flatMap(active -> mismatch(active, poll, now)))
            .or(() -> strategyRefusal(now));
    Optional<Strategy> strategy = services.strategies().named(now.strategy());
    Optional<Engine> engine = model.map(Model::kind).flatMap(services::engine);
    boolean able =
        wrong.isEmpty() && loaded.isPresent() && strategy.isPresent() && engine.isPresent();
    wiring.windows.follow(able ? new Plan(engine.get(), loaded.get(), strategy.get(), now) : null);

    Situation brief =
        situation(
            now, wiring.link.refusal().or(() -> wrong).or(wiring.diagnostician::refusal), poll);
    String remark = brief.state() == MonitorState.MONITORING ? remark(now) : "";
    wiring.board.update(
        brief.with(remark, roster.sensors(), outages), wiring.link.fault(), wiring.link.flowing());
    // Only now, so that the board knows of the data before it gets a verdict on it.
    wiring.windows.add(
        poll.chunks(), wiring.link.temperature(), wiring.link.paused(), wiring.link.lost());
    want(poll, now);
  }

  private String remark(Settings now) {
    if (now.sleeps() && wiring.link.paused()) {
      return ("The network rests between bursts. " + wiring.link.down().orElse("")).strip();
    }
    return wiring.gauges.notice("overload").orElse("");
  }

  private void apply(Map<String, String> keys) {
    if (keys.equals(applied)) {
      return;
    }
    applied = keys;
    appliedAt = services.time().nanos();
    settings = null;
    try {
      wrongKey = wiring.refusal.orElse("");
      if (wrongKey.isEmpty()) {
        settings = Settings.parse(keys);
        gainTolerance = settings.pipeline().gainTolerance();
        wiring.archive.keep(settings.journalEntries());
      }
    } catch (InputException e) {
      wrongKey = Wording.cause(e);
    }
  }

  /**
   * In the sequential mode only the pool is read, and silent sensors so that their return shows.
   */
  private void want(Inlet.Poll poll, Settings now) {
    List<String> asked = wiring.windows.asked();
    // Only the other sensors can tell a pool that is all silent from a lost link.
    boolean mute = wiring.link.flowing() && wiring.link.quietFor(now.stale().dividedBy(2));
    mutePool = mute || asked.equals(mutePool) ? asked : List.of();
    boolean collecting =
        wiring.commissioning.progress().isPresent() && !wiring.commissioning.training();
    boolean all = asked.equals(mutePool) || collecting || wiring.recording.active();
    Set<String> tags = all ? new HashSet<>(declared) : roster.tags(asked);
    tags.addAll(poll.silent());
    if (!tags.isEmpty()) {
      wiring.link.want(Collections.unmodifiableSet(tags), all);
    }
  }

  private Situation situation(Settings now, Optional<String> wrong, Inlet.Poll poll) {
    Optional<Situation> absent =
        absent("source", now.source(), services.sources(), now)
            .or(() -> absent("strategy", now.strategy(), services.strategies(), now));
    boolean lacking = wiring.models.lacking();
    Optional<Model> model = wiring.models.model();
    boolean unserved = !lacking && model.map(Model::kind).flatMap(services::engine).isEmpty();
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
    if (lacking && wiring.commissioning.training()) {
      return Situation.of(MonitorState.TRAINING, wiring.commissioning.progress().orElse(""));
    }
    if (wiring.link.lost()) {
      return Situation.of(MonitorState.LINK_LOST, wiring.link.fault().orElse(""));
    }
    if (!wiring.link.flowing()) {
      return Situation.of(
          MonitorState.WAITING,
          ((now.sleeps()
                      ? "Waiting for a burst from the source. "
                      : "Waiting for data from the source. ")
                  + wiring.link.down().orElse(""))
              .strip());
    }
    if (lacking) {
      String progress =
          Double.isNaN(poll.rate())
              ? "Finding the rate of the data."
              : wiring.commissioning.progress().orElse("");
      return Situation.of(
          MonitorState.COLLECTING,
          (progress + " " + wiring.commissioning.failure().orElse("")).strip());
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
        wiring
            .gauges
            .notice("diagnosis")
            .or(() -> wiring.gauges.notice("broken"))
            .orElse("Waiting for an unbroken window of data to be judged."));
  }

  /** A service that was there has stopped; one that never came is taken for a wrong name. */
  private Optional<Situation> absent(String key, String name, Whiteboard<?> board, Settings now) {
    if (board.named(name).isPresent()) {
      everBound.add(key + "=" + name);
      return Optional.empty();
    }
    boolean wrong =
        !everBound.contains(key + "=" + name)
            && services.time().nanos() - appliedAt > now.stale().toNanos();
    String others =
        board.names().isEmpty() ? "" : ", or choose " + String.join(", ", board.names());
    return Optional.of(
        Situation.of(
            wrong ? MonitorState.MISCONFIGURED : MonitorState.WAITING,
            "The key \"%s\" names \"%s\", which is not running. Start its bundle%s."
                .formatted(key, name, others)));
  }

  /** Tries the strategy's keys early, so that a wrong one shows before a model has been learnt. */
  private Optional<String> strategyRefusal(Settings now) {
    Optional<Strategy> strategy = services.strategies().named(now.strategy());
    if (strategy.isEmpty() || declared.size() < 2 || !wiring.models.lacking()) {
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

  private Optional<String> mismatch(Model model, Inlet.Poll poll, Settings now) {
    long length = Plan.length(model, now);
    if (length < model.shortestWindow()
        || (now.windowSeconds() > 0 && length * model.sensors().size() > MOST_WINDOW_VALUES)) {
      return Optional.of(
          "The key \"window.seconds\" is %s, but with this model it must be from %s to %s."
              .formatted(
                  Wording.number(now.windowSeconds()),
                  Wording.number(model.shortestWindow() / model.rate()),
                  Wording.number(
                      Math.floor(MOST_WINDOW_VALUES / model.rate() / model.sensors().size()))));
    }
    if (roster.strangers()) {
      return Optional.of(
          "The source has none of the model's sensors: it has \"%s\" and the model has \"%s\", for example. Check the key \"model\" and the tags, or train."
              .formatted(declared.get(0), model.sensors().get(0)));
    }
    if (Windowing.tooSlow(poll.rate(), model)) {
      return Optional.of(
          "The data arrives at %s Hz, but the model needs %s Hz. Sample faster, or train at this rate."
              .formatted(Wording.number(poll.rate()), Wording.number(model.rate())));
    }
    return Optional.empty();
  }
}
