package org.sensorsieve.monitor.live;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.board.Situation;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Whiteboard;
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

  private final Wiring parts;
  private final SharedServices host;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final Set<String> everBound = new HashSet<>();
  private volatile List<String> declared = List.of();
  private Roster roster = new Roster(Optional.empty(), List.of());
  private Map<String, String> applied = Map.of("", "");
  private @Nullable Settings settings;
  private String wrongKey = "";
  private long appliedAt;
  private List<String> mutePool = List.of();
  private List<Object> strategyTried = List.of();
  private Optional<String> strategyRefusal = Optional.empty();

  Supervisor(Wiring parts) {
    this.parts = parts;
    this.host = parts.host;
  }

  /** The sensors as the source names them. */
  List<String> declared() {
    return declared;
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
          if (parts.gauges.notice("internal").isEmpty()) {
            LOG.error("The monitor {} failed", parts.name, e);
          }
          parts.gauges.notice("internal", "The monitor fails: " + Words.cause(e));
          parts.board.update(
              Situation.of(MonitorState.WAITING, "The monitor fails: " + Words.cause(e)),
              Optional.empty(),
              false);
        }
        parts.gauges.set(
            "cpu_milliseconds", (Cpu.threadNanos() - began + parts.share.usedNanos()) / 1_000_000);
      } while (!stop.await(PASS_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      parts.link.close();
      parts.windows.follow(null);
      parts.commissioning.abandon();
      parts.taping.end("the monitor has stopped");
    }
  }

  private void pass() {
    apply(parts.keys);
    Settings now = settings;
    if (now == null) {
      parts.link.close();
      parts.windows.follow(null);
      declared = List.of();
      parts.board.update(
          Situation.of(MonitorState.MISCONFIGURED, wrongKey), Optional.empty(), false);
      return;
    }
    parts.models.follow(now.model());
    Inlet.Poll poll = parts.link.poll(host.sources().named(now.source()), now);
    declared = poll.sensors();
    parts.taping.add(poll.chunks());
    parts.commissioning.advance(poll.chunks(), now);
    Optional<Model> model = parts.models.model();
    if (!roster.isFor(model, declared)) {
      roster = new Roster(model, declared);
    }
    Map<String, String> unjudged = roster.unjudged(poll.silent(), now.stale());
    parts.rounds.leaveOut(unjudged.keySet());
    Optional<String> wrong =
        parts
            .models
            .refusal()
            .or(() -> model.flatMap(active -> mismatch(active, poll, now)))
            .or(() -> strategyRefusal(now));
    Optional<Strategy> strategy = host.strategies().named(now.strategy());
    Optional<Engine> engine = host.engines().any();
    boolean able =
        wrong.isEmpty() && model.isPresent() && strategy.isPresent() && engine.isPresent();
    parts.windows.follow(able ? new Plan(engine.get(), model.get(), strategy.get(), now) : null);

    Situation brief =
        situation(now, parts.link.refusal().or(() -> wrong).or(parts.rounds::refusal), poll);
    String remark =
        brief.state() == MonitorState.MONITORING ? parts.gauges.notice("overload").orElse("") : "";
    parts.board.update(
        new Situation(brief.state(), brief.reason(), remark, roster.sensors(), unjudged),
        parts.link.fault(),
        parts.link.flowing());
    // Only now, so that the board knows of the data before it gets a verdict on it.
    parts.windows.add(poll.chunks(), parts.link.lost());
    want(poll, now);
  }

  private void apply(Map<String, String> keys) {
    if (keys.equals(applied)) {
      return;
    }
    applied = keys;
    appliedAt = host.time().nanos();
    settings = null;
    try {
      wrongKey = parts.refusal.orElse("");
      if (wrongKey.isEmpty()) {
        settings = Settings.parse(keys);
        parts.archive.keep(settings.journalEntries());
      }
    } catch (InputException e) {
      wrongKey = Words.cause(e);
    }
  }

  /**
   * In the sequential mode only the pool is read, and silent sensors so that their return shows.
   */
  private void want(Inlet.Poll poll, Settings now) {
    List<String> asked = parts.windows.asked();
    // Only the other sensors can tell a pool that is all silent from a lost link.
    boolean mute = parts.link.flowing() && parts.link.quietFor(now.stale().dividedBy(2));
    mutePool = mute || asked.equals(mutePool) ? asked : List.of();
    boolean collecting =
        parts.commissioning.progress().isPresent() && !parts.commissioning.training();
    boolean all = asked.equals(mutePool) || collecting || parts.taping.active();
    Set<String> tags = all ? new HashSet<>(declared) : roster.tags(asked);
    tags.addAll(poll.silent());
    if (!tags.isEmpty()) {
      parts.link.want(Collections.unmodifiableSet(tags), all);
    }
  }

  private Situation situation(Settings now, Optional<String> wrong, Inlet.Poll poll) {
    Optional<Situation> absent =
        absent("source", now.source(), host.sources(), now)
            .or(() -> absent("strategy", now.strategy(), host.strategies(), now));
    if (wrong.isPresent()) {
      return Situation.of(MonitorState.MISCONFIGURED, wrong.get());
    }
    boolean lacking = parts.models.lacking();
    if (absent.isPresent()) {
      return absent.get();
    }
    if (lacking && parts.commissioning.training()) {
      return Situation.of(MonitorState.TRAINING, parts.commissioning.progress().orElse(""));
    }
    if (parts.link.lost()) {
      return Situation.of(MonitorState.LINK_LOST, parts.link.fault().orElse(""));
    }
    if (!parts.link.flowing()) {
      return Situation.of(
          MonitorState.WAITING,
          ("Waiting for data from the source. " + parts.link.down().orElse("")).strip());
    }
    if (lacking) {
      String progress =
          Double.isNaN(poll.rate())
              ? "Finding the rate of the data."
              : parts.commissioning.progress().orElse("");
      return Situation.of(
          MonitorState.COLLECTING,
          (progress + " " + parts.commissioning.failure().orElse("")).strip());
    }
    if (parts.models.model().isEmpty() || host.engines().any().isEmpty()) {
      return Situation.of(
          MonitorState.WAITING, "Waiting for the model and Kalman services. Start their bundles.");
    }
    return Situation.of(
        MonitorState.MONITORING,
        parts
            .gauges
            .notice("diagnosis")
            .or(() -> parts.gauges.notice("broken"))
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
            && host.time().nanos() - appliedAt > now.stale().toNanos();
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
    Optional<Strategy> strategy = host.strategies().named(now.strategy());
    if (strategy.isEmpty() || declared.size() < 2 || !parts.models.lacking()) {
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
            Optional.of("The strategy \"" + now.strategy() + "\" cannot start: " + Words.cause(e));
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
                  Words.number(now.windowSeconds()),
                  Words.number(model.shortestWindow() / model.rate()),
                  Words.number(
                      Math.floor(MOST_WINDOW_VALUES / model.rate() / model.sensors().size()))));
    }
    if (roster.strangers()) {
      return Optional.of(
          "The source has none of the model's sensors: it has \"%s\" and the model has \"%s\", for example. Check the key \"model\" and the tags, or train."
              .formatted(declared.get(0), model.sensors().get(0)));
    }
    if (poll.rate() < model.rate() && !Chunk.sameRate(poll.rate(), model.rate())) {
      return Optional.of(
          "The data arrives at %s Hz, but the model needs %s Hz. Sample faster, or train at this rate."
              .formatted(Words.number(poll.rate()), Words.number(model.rate())));
    }
    return Optional.empty();
  }
}
