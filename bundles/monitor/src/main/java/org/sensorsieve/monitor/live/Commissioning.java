package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.config.Learning;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.levels.TrainingRows;
import org.sensorsieve.monitor.route.Inflow;
import org.sensorsieve.monitor.store.Spool;
import org.sensorsieve.monitor.store.Spools;
import org.slf4j.LoggerFactory;

/**
 * Gathers data and learns models from it. A group that the model lacks joins it as soon as it is
 * ready, as a version that is activated at once; so is one that adds a condition. A retrained one
 * waits for a user, unless it brings a repaired sensor back.
 */
final class Commissioning {
  private static final long RETRY = 5_000_000_000L;

  /** A kill costs a collection no more than this. */
  private static final Duration SAVE_EVERY = Duration.ofSeconds(20);

  private final String name;
  private final SharedServices services;
  private final StatusBoard board;
  private final Gauges gauges;
  private final ActiveModel models;
  private final SlowTagLogs levels;
  private final Spools spools;
  private final TrainingCollector collector;
  private final TrainingThread.Starter trainers;
  private final Time time;
  private final Set<String> distrusted = new TreeSet<>();
  private final Refusals refusals;
  private final LastTraining last;
  private volatile Optional<String> progress = Optional.empty();
  private volatile Optional<TrainingRequest> request = Optional.empty();
  private List<PendingGroup> pendingGroups = List.of();
  private @Nullable TrainingThread trainer;

  /** The version that was active when learning began; 0 if there was none. */
  private int basis;

  private long savedAt;
  private long pauseUntil;

  Commissioning(
      String name,
      SharedServices services,
      StatusBoard board,
      Gauges gauges,
      ActiveModel models,
      SlowTagLogs levels,
      Spools spools,
      TrainingCollector collector,
      TrainingThread.Starter trainers) {
    this.name = name;
    this.services = services;
    this.board = board;
    this.gauges = gauges;
    this.models = models;
    this.levels = levels;
    this.spools = spools;
    this.collector = collector;
    this.trainers = trainers;
    time = services.time();
    refusals = new Refusals(time);
    last = new LastTraining(time);
    pauseUntil = time.nanos();
    savedAt = time.nanos();
  }

  /** Takes up a collection that an earlier run has left. */
  synchronized void resume() {
    try {
      spools
          .resume()
          .ifPresent(
              errand -> {
                distrusted.addAll(errand.distrusted());
                TrainingRequest.of(errand, time.now()).ifPresent(this::begin);
              });
    } catch (InputException e) {
      board.note(
          "",
          "collection lost",
          "",
          "The data collected before the restart cannot be read, so it is collected anew.");
    }
  }

  /** What is being done for a first model or for a user, if anything. */
  Optional<String> progress() {
    return progress;
  }

  /** Why the last attempt came to nothing. */
  Optional<String> failure() {
    return last.failure();
  }

  /** Whether a model is being learnt. */
  synchronized boolean training() {
    return trainer != null;
  }

  /** What is being done for groups that are to join the model, or empty text. */
  synchronized String joining() {
    return progress.isPresent()
        ? ""
        : pendingGroups.stream()
            .filter(pendingGroup -> !pendingGroup.ready() && refusals.why(pendingGroup).isEmpty())
            .findFirst()
            .map(PendingGroup::progress)
            .orElse("");
  }

  synchronized Remarks remarks() {
    return new Remarks(
        collector.census(),
        request.map(TrainingRequest::remarks).orElseGet(() -> refusals.remarks(pendingGroups)));
  }

  /** The training that a user has asked for, or else how the last one ended. */
  Optional<Training> requested() {
    return request
        .map(asked -> asked.at(Training.Phase.RUNNING, progress.orElse(TrainingCollector.WAITING)))
        .or(last::outcome);
  }

  synchronized void request(Purpose purpose, String user) {
    requireIdle();
    TrainingRequest asked =
        new TrainingRequest(purpose, user, time.now(), board.misfits(), Set.of());
    if (purpose == Purpose.EXTEND) {
      asked.requireExtensible(models.groups(), board);
    }
    accept(asked);
  }

  /**
   * Retrains the group of a repaired sensor that the model lacks. One that joins others on their
   * way back begins the collection anew.
   */
  synchronized void bringBack(String sensor, String user) {
    Set<String> returning = new HashSet<>(request.map(TrainingRequest::returning).orElse(Set.of()));
    if (returning.isEmpty()) {
      requireIdle();
    }
    returning.add(sensor);
    board.replace(sensor, user);
    board.setOutOfService(sensor, false, user);
    levels.distrust(sensor);
    finish(spool -> true);
    accept(new TrainingRequest(Purpose.RETRAIN, user, time.now(), Set.of(), returning));
  }

  synchronized void cancel(Instant began, String user) {
    Optional<Training> meant = requested().filter(training -> training.began().equals(began));
    if (meant.isPresent() && request.isPresent()) {
      board.note("", "training cancelled", user, "The model stays as it is.");
      last.set(
          request.map(
              asked ->
                  asked.at(
                      Training.Phase.CANCELLED, "The training was cancelled by " + user + ".")),
          activeVersion());
      finish(spool -> true);
    } else if (meant.filter(training -> training.phase() == Training.Phase.CANCELLED).isEmpty()) {
      throw new InputException("That training has ended already, so nothing was cancelled.");
    }
  }

  /** Takes the next step; called several times a second. */
  synchronized void advance(Inflow inflow, SensorMatch roster, MonitorSettings settings) {
    boolean asked = request.isPresent();
    boolean growing = !asked && models.mayGrow() && !roster.strangers();
    if (!models.lacking()) {
      last.expire(activeVersion());
    }
    if (collector.due()) {
      review(inflow, roster, settings.learning(), growing);
    }
    if (!asked && !growing) {
      // A model that is not loaded yet may still want the collection.
      if (models.model().isPresent() && (trainer != null || !spools.isEmpty())) {
        finish(spool -> true);
      }
      pendingGroups = List.of();
      progress = Optional.empty();
      return;
    }
    try {
      List<Inflow.Flow> streams =
          inflow.streams().stream()
              .filter(stream -> wanted(stream.group(), stream.poll().sensors()))
              .toList();
      pendingGroups = collector.collect(streams, settings.learning());
      if (streams.stream().anyMatch(stream -> !stream.poll().chunks().isEmpty())) {
        // A fault begins before its flag, so the whole of such a sensor's data is withheld.
        distrusted.addAll(untrustworthy());
      }
      if (time.nanos() - savedAt >= SAVE_EVERY.toNanos()) {
        save();
      }
      if (time.nanos() - pauseUntil >= 0) {
        step(inflow, roster, settings.learning());
      }
    } catch (IOException e) {
      fail("Writing to " + spools.folder() + " failed: " + Wording.cause(e), pendingGroups);
    }
  }

  /** Ends the work, and keeps the data for the next run. */
  synchronized void suspend() {
    endTraining();
    try {
      save();
    } catch (IOException e) {
      Wording.log(
          LoggerFactory.getLogger(Commissioning.class),
          "The collection of " + name + " cannot be kept",
          e);
    }
    spools.close();
    progress = Optional.empty();
  }

  private void requireIdle() {
    if (progress.isPresent()) {
      throw new InputException("A model is already being learnt. " + progress.get());
    }
  }

  private void accept(TrainingRequest asked) {
    board.note("", asked.purpose().begun, asked.user(), asked.inWords());
    endTraining();
    if (spools.isEmpty()) {
      distrusted.clear();
    }
    begin(asked);
    savedAt = time.nanos() - SAVE_EVERY.toNanos();
  }

  private void begin(TrainingRequest asked) {
    pauseUntil = time.nanos();
    progress = Optional.of(TrainingCollector.WAITING);
    request = Optional.of(asked);
    last.set(Optional.empty(), 0);
    collector.invalidate();
  }

  private Purpose purpose() {
    return request.map(TrainingRequest::purpose).orElse(Purpose.RETRAIN);
  }

  private String requester() {
    return request.map(TrainingRequest::user).orElse("");
  }

  /** Unasked, data is gathered only for a group that has no place in the model. */
  private boolean wanted(int place, List<String> tags) {
    return request.map(asked -> asked.covers(place, tags, models.groups())).orElse(place < 0);
  }

  private void review(Inflow inflow, SensorMatch roster, Learning learning, boolean growing) {
    Set<String> hidden = roster.tags(untrustworthy());
    hidden.forEach(levels::distrust);
    boolean extending = purpose() == Purpose.EXTEND;
    collector.sort(inflow, roster, learning, request.isPresent() && !extending);
    List<SlowGroup> groups =
        extending
            ? roster.slow().entrySet().stream()
                .filter(group -> wanted(group.getKey(), group.getValue().sensors()))
                .map(Map.Entry::getValue)
                .toList()
            : collector.census().slow().stream()
                .filter(group -> request.isPresent() ? wanted(-1, group.sensors()) : growing)
                .toList();
    collector.count(groups, roster, learning, hidden, extending ? 0 : TrainingRows.HELD_BACK);
  }

  private Set<String> untrustworthy() {
    Set<String> sensors = new HashSet<>(board.outOfService());
    board.flags().forEach(flag -> sensors.add(flag.sensor()));
    return sensors;
  }

  private void step(Inflow inflow, SensorMatch roster, Learning learning) {
    if (trainer == null) {
      List<PendingGroup> ready = ready(collector.settled(inflow));
      show(
          ready.isEmpty()
              ? collector.waitingFor(pendingGroups, inflow)
              : "Waiting for the services that learn a model.");
      if (!ready.isEmpty()) {
        start(ready, inflow, learning);
      }
      return;
    }
    show(trainer.progress());
    Optional<List<TrainingJob.Outcome>> outcomes = trainer.outcomes();
    Optional<ModelService> service = services.modelServices().any();
    if (outcomes.isPresent() && service.isPresent()) {
      conclude(new TrainingResults(outcomes.get()), service.get(), roster);
    }
  }

  private void show(String doing) {
    progress = Optional.of(doing).filter(unused -> request.isPresent() || models.lacking());
  }

  /** Unasked, one group at a time. For a user, all that are ready when none is waited for. */
  private List<PendingGroup> ready(boolean settled) {
    List<PendingGroup> ready =
        pendingGroups.stream()
            .filter(
                pendingGroup -> pendingGroup.ready() && (settled || pendingGroup.slow().isEmpty()))
            .toList();
    if (request.isEmpty()) {
      return ready.stream().filter(refusals::due).limit(1).toList();
    }
    return pendingGroups.stream()
            .allMatch(
                pendingGroup ->
                    pendingGroup.ready() || !request.orElseThrow().waitsFor(pendingGroup))
        ? ready
        : List.of();
  }

  private void start(List<PendingGroup> ready, Inflow inflow, Learning learning) {
    Map<ModelKind, Engine> engines = new EnumMap<>(ModelKind.class);
    ready.forEach(
        pendingGroup ->
            services
                .engine(pendingGroup.kind())
                .ifPresent(engine -> engines.put(pendingGroup.kind(), engine)));
    if (!ready.stream().map(PendingGroup::kind).allMatch(engines::containsKey)) {
      return;
    }
    distrusted.addAll(untrustworthy());
    distrusted.addAll(board.suspects());
    basis = activeVersion();
    List<Model> extended = purpose() == Purpose.EXTEND ? models.groups() : List.of();
    List<TrainingJob> jobs = collector.jobs(ready, distrusted, inflow, learning, extended);
    trainer = trainers.start(jobs, engines, learning);
    show(trainer.progress());
  }

  private void conclude(TrainingResults results, ModelService service, SensorMatch roster) {
    List<PendingGroup> tried = results.tried();
    Optional<String> failure =
        results.failure().or(() -> request.flatMap(asked -> asked.missedIn(results.models())));
    boolean spoilt =
        board.flags().stream()
            .map(Verdict::sensor)
            .anyMatch(sensor -> !distrusted.contains(sensor) && results.hasLearnt(sensor));
    if (failure.isPresent()) {
      fail(failure.get(), tried);
    } else if (purpose() == Purpose.EXTEND && basis != activeVersion()) {
      fail("Another version was activated meanwhile. Ask again.", tried);
    } else if (spoilt || basis != activeVersion()) {
      // Flagged while training ran: the end of its data may already have been wrong.
      endTraining();
    } else {
      keep(results.learnt(), tried, service, roster);
    }
  }

  private void keep(
      List<TrainingJob.Outcome> learnt,
      List<PendingGroup> tried,
      ModelService service,
      SensorMatch roster) {
    boolean retrained = request.isPresent() && purpose() == Purpose.RETRAIN && !models.lacking();
    String opening =
        purpose() == Purpose.EXTEND
            ? "Version " + basis + " with a further normal condition, from"
            : retrained || basis == 0
                ? "Learnt from"
                : "Version " + basis + " with a further group, from";
    ModelDraft draft =
        ModelDraft.of(
                models.groups(),
                group -> !retrained || !roster.tags(group.sensors()).isEmpty(),
                learnt,
                opening)
            .without(distrusted, tried, roster);
    try {
      // The data goes first, which makes room for the model on a full disk.
      spools.discard(spool -> isOf(spool, tried));
      int version = models.add(draft.model(collector.census()), service, draft.note());
      boolean waits = retrained && request.filter(TrainingRequest::needsActivation).isPresent();
      String result =
          "Version "
              + version
              + (waits ? " waits to be activated. " : " is in use. ")
              + draft.note();
      if (waits) {
        board.note("", "model trained", requester(), result);
      } else {
        models.activate(version, requester(), draft.groups());
      }
      last.set(request.map(asked -> asked.at(Training.Phase.DONE, result)), activeVersion());
    } catch (IOException | UncheckedIOException | InputException e) {
      show("The model cannot be saved yet: " + Wording.cause(e));
      gauges.notice("model", "A model that was learnt cannot be saved yet: " + Wording.cause(e));
      pauseUntil = time.nanos() + RETRY;
      return;
    }
    gauges.withdraw("model");
    tried.forEach(refusals::remove);
    finish(spool -> isOf(spool, tried));
  }

  private void fail(String why, List<PendingGroup> tried) {
    boolean asked = request.isPresent();
    if (asked || refusals.isNews(tried, why, models.lacking())) {
      board.note("", purpose().failed, requester(), why);
    }
    if (asked || models.lacking()) {
      Instant began = request.map(TrainingRequest::began).orElseGet(time::now);
      last.set(
          Optional.of(
              new Training(Training.Phase.FAILED, purpose().warning + why, began, requester())),
          activeVersion());
    }
    if (!asked) {
      tried.forEach(pendingGroup -> refusals.add(pendingGroup, why));
    }
    finish(spool -> asked || isOf(spool, tried));
  }

  private static boolean isOf(Spool spool, List<PendingGroup> groups) {
    return groups.stream()
        .anyMatch(
            pendingGroup ->
                !Collections.disjoint(pendingGroup.tags(), Set.copyOf(spool.sensors())));
  }

  /** Ends the request or the training in hand, and deletes the data that it is done with. */
  private void finish(Predicate<Spool> spent) {
    endTraining();
    spools.discard(spent);
    distrusted.clear();
    request = Optional.empty();
    progress = Optional.empty();
    collector.invalidate();
    savedAt = time.nanos() - SAVE_EVERY.toNanos();
  }

  private void endTraining() {
    if (trainer != null) {
      trainer.stop();
    }
    trainer = null;
  }

  private void save() throws IOException {
    savedAt = time.nanos();
    if (request.isPresent() || !spools.isEmpty()) {
      spools.save(
          new Spools.Errand(
              request.isPresent() ? purpose().name() : "",
              requester(),
              distrusted,
              request.map(TrainingRequest::returning).orElse(Set.of())));
    }
  }

  private int activeVersion() {
    return models.loaded().map(active -> active.version().version()).orElse(0);
  }
}
