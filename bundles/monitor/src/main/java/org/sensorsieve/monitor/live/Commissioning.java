package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelKind;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.config.Learning;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.Group;
import org.sensorsieve.monitor.levels.Harvest;
import org.sensorsieve.monitor.route.Inflow;
import org.sensorsieve.monitor.store.Spool;
import org.sensorsieve.monitor.store.Spools;
import org.slf4j.LoggerFactory;

/**
 * Gathers data and learns models from it. A group that the model lacks joins it as soon as it is
 * ready, as a version that is activated at once; so is one that adds a condition. A retrained one
 * waits for a user.
 */
final class Commissioning {
  private static final long RETRY = 5_000_000_000L;

  /** A request that failed is a warning for the rest of the shift; the journal keeps it. */
  private static final Duration FAILURE_SHOWN = Duration.ofHours(8);

  /** A kill costs a collection no more than this. */
  private static final Duration SAVE_EVERY = Duration.ofSeconds(20);

  private final Wiring wiring;
  private final Time time;
  private final StatusBoard board;
  private final ActiveModel models;
  private final Spools spools;
  private final Gathering gathering;
  private final Set<String> distrusted = new TreeSet<>();
  private final Refusals refusals;
  private volatile Optional<String> progress = Optional.empty();
  private volatile Optional<String> failure = Optional.empty();
  private List<Prospect> prospects = List.of();
  private @Nullable Trainer trainer;
  private Optional<String> requester = Optional.empty();
  private Purpose purpose = Purpose.RETRAIN;

  /** The keys of the groups that are to gain a condition; empty for all. */
  private Set<String> misfits = Set.of();

  /** The version that was active when learning began or failed; 0 if there was none. */
  private int basis;

  private long failedAt;
  private long savedAt;
  private long pauseUntil;

  Commissioning(Wiring wiring, Spools spools) {
    this.wiring = wiring;
    this.spools = spools;
    time = wiring.services.time();
    board = wiring.board;
    models = wiring.models;
    refusals = new Refusals(time);
    gathering = new Gathering(spools, wiring.levels, wiring.link, time);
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
                Arrays.stream(Purpose.values())
                    .filter(known -> known.name().equals(errand.purpose()))
                    .forEach(known -> begin(known, errand.user()));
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
    return failure;
  }

  /** Whether a model is being learnt. */
  synchronized boolean training() {
    return trainer != null;
  }

  /** What is being done for groups that are to join the model, or empty text. */
  synchronized String joining() {
    return progress.isPresent()
        ? ""
        : prospects.stream()
            .filter(prospect -> !prospect.ready() && refusals.why(prospect).isEmpty())
            .findFirst()
            .map(Prospect::progress)
            .orElse("");
  }

  synchronized Remarks remarks() {
    return new Remarks(
        gathering.census(), refusals.remarks(requester.isEmpty() ? prospects : List.of()));
  }

  synchronized void request(Purpose wanted, String user) {
    if (progress.isPresent()) {
      throw new InputException("A model is already being learnt. " + progress.get());
    }
    if (wanted == Purpose.EXTEND && models.model().isEmpty()) {
      throw new InputException(
          "There is no model yet that the present condition could join. "
              + board.status().reason());
    }
    board.note("", wanted.begun, user, "Collecting data for a new version of the model.");
    endTraining();
    if (spools.isEmpty()) {
      distrusted.clear();
    }
    begin(wanted, user);
    misfits = board.misfits();
    savedAt = time.nanos() - SAVE_EVERY.toNanos();
  }

  /** Takes the next step; called several times a second. */
  synchronized void advance(Inflow inflow, Roster roster, Settings settings) {
    boolean asked = requester.isPresent();
    boolean growing = !asked && models.mayGrow() && !roster.strangers();
    if (!asked
        && !models.lacking()
        && (basis != activeVersion() || time.nanos() - failedAt > FAILURE_SHOWN.toNanos())) {
      failure = Optional.empty();
    }
    if (gathering.due()) {
      review(inflow, roster, settings.learning(), growing);
    }
    if (!asked && !growing) {
      // A model that is not loaded yet may still want the collection.
      if (models.model().isPresent() && (trainer != null || !spools.isEmpty())) {
        finish(spool -> true);
      }
      prospects = List.of();
      progress = Optional.empty();
      return;
    }
    try {
      List<Inflow.Flow> streams =
          inflow.streams().stream().filter(stream -> wanted(stream.group())).toList();
      prospects = gathering.collect(streams, settings.learning());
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
      fail("Writing to " + spools.folder() + " failed: " + Wording.cause(e), prospects);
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
          "The collection of " + wiring.name + " cannot be kept",
          e);
    }
    spools.close();
    progress = Optional.empty();
  }

  private void begin(Purpose wanted, String user) {
    purpose = wanted;
    failure = Optional.empty();
    pauseUntil = time.nanos();
    requester = Optional.of(user);
    progress = Optional.of(Gathering.WAITING);
    gathering.invalidate();
  }

  /**
   * Whether data is gathered for the group at a place in the model, or at -1 for one that is not in
   * it.
   */
  private boolean wanted(int place) {
    if (requester.isEmpty() || purpose == Purpose.RETRAIN) {
      return requester.isPresent() || place < 0;
    }
    List<String> keys = Lanes.keys(models.groups());
    return place >= 0
        && place < keys.size()
        && (misfits.isEmpty() || misfits.contains(keys.get(place)));
  }

  private void review(Inflow inflow, Roster roster, Learning learning, boolean growing) {
    Set<String> hidden = roster.tags(untrustworthy());
    hidden.forEach(wiring.levels::distrust);
    boolean extending = requester.isPresent() && purpose == Purpose.EXTEND;
    gathering.sort(inflow, roster, learning, requester.isPresent() && !extending);
    Collection<Group> groups =
        requester.isPresent() || growing ? gathering.census().slow() : List.of();
    if (extending) {
      groups =
          roster.slow().entrySet().stream()
              .filter(group -> wanted(group.getKey()))
              .map(Map.Entry::getValue)
              .toList();
    }
    gathering.count(groups, roster, learning, hidden, extending ? 0 : Harvest.HELD_BACK);
  }

  private Set<String> untrustworthy() {
    Set<String> sensors = new HashSet<>(board.outOfService());
    board.flags().forEach(flag -> sensors.add(flag.sensor()));
    return sensors;
  }

  private void step(Inflow inflow, Roster roster, Learning learning) {
    if (trainer == null) {
      List<Prospect> ready = ready(gathering.settled(inflow));
      show(
          ready.isEmpty()
              ? gathering.waitingFor(prospects, inflow)
              : "Waiting for the services that learn a model.");
      if (!ready.isEmpty()) {
        start(ready, inflow, learning);
      }
      return;
    }
    show(trainer.progress());
    Optional<List<Lesson.Outcome>> outcomes = trainer.outcomes();
    Optional<ModelService> service = wiring.services.modelServices().any();
    if (outcomes.isPresent() && service.isPresent()) {
      conclude(outcomes.get(), service.get(), roster);
    }
  }

  private void show(String doing) {
    progress = Optional.of(doing).filter(unused -> requester.isPresent() || models.lacking());
  }

  /**
   * Unasked, one group at a time. A user waits for all vibration, but not for slow groups beside
   * it.
   */
  private List<Prospect> ready(boolean settled) {
    List<Prospect> ready =
        prospects.stream()
            .filter(prospect -> prospect.ready() && (settled || prospect.slow().isEmpty()))
            .toList();
    if (requester.isEmpty()) {
      return ready.stream().filter(refusals::due).limit(1).toList();
    }
    return prospects.stream().allMatch(prospect -> prospect.ready() || prospect.slow().isPresent())
        ? ready
        : List.of();
  }

  private void start(List<Prospect> ready, Inflow inflow, Learning learning) {
    Map<ModelKind, Engine> engines = new EnumMap<>(ModelKind.class);
    ready.forEach(
        prospect ->
            wiring
                .services
                .engine(prospect.kind())
                .ifPresent(engine -> engines.put(prospect.kind(), engine)));
    if (!ready.stream().map(Prospect::kind).allMatch(engines::containsKey)) {
      return;
    }
    distrusted.addAll(untrustworthy());
    distrusted.addAll(board.suspects());
    Set<String> hidden =
        Arrays.stream(Windowing.match(List.copyOf(distrusted), inflow.tags()))
            .filter(tag -> tag >= 0)
            .mapToObj(inflow.tags()::get)
            .collect(Collectors.toSet());
    basis = activeVersion();
    List<Model> groups = models.groups();
    List<Lesson> lessons =
        ready.stream()
            .map(
                prospect ->
                    gathering.lesson(
                        prospect,
                        hidden,
                        learning,
                        Optional.of(prospect.place())
                            .filter(place -> purpose == Purpose.EXTEND)
                            .map(
                                place ->
                                    Map.entry(Lanes.keys(groups).get(place), groups.get(place)))))
            .toList();
    trainer = new Trainer(wiring, lessons, engines, learning.order());
    show(trainer.progress());
  }

  private void conclude(List<Lesson.Outcome> outcomes, ModelService service, Roster roster) {
    List<Lesson.Outcome> learnt =
        outcomes.stream().filter(outcome -> outcome.model().isPresent()).toList();
    List<Prospect> tried = outcomes.stream().map(outcome -> outcome.lesson().prospect()).toList();
    // A group that the model never had is no reason to deny a user the others.
    Optional<Lesson.Outcome> failed =
        outcomes.stream()
            .filter(
                outcome ->
                    outcome.model().isEmpty()
                        && (learnt.isEmpty() || outcome.lesson().prospect().place() >= 0))
            .findFirst();
    boolean spoilt =
        board.flags().stream()
            .map(Verdict::sensor)
            .anyMatch(
                sensor ->
                    !distrusted.contains(sensor)
                        && learnt.stream()
                            .anyMatch(
                                outcome ->
                                    outcome.model().orElseThrow().sensors().contains(sensor)));
    if (failed.isPresent()) {
      fail(failed.get().failure(), tried);
    } else if (purpose == Purpose.EXTEND && basis != activeVersion()) {
      fail("Another version was activated meanwhile. Ask again.", tried);
    } else if (spoilt || basis != activeVersion()) {
      // Flagged while training ran: the end of its data may already have been wrong.
      endTraining();
    } else {
      keep(learnt, tried, service, roster);
    }
  }

  private void keep(
      List<Lesson.Outcome> learnt, List<Prospect> tried, ModelService service, Roster roster) {
    boolean retrained = requester.isPresent() && purpose == Purpose.RETRAIN && !models.lacking();
    String opening =
        purpose == Purpose.EXTEND
            ? "Version " + basis + " with a further normal condition, from"
            : retrained || basis == 0
                ? "Learnt from"
                : "Version " + basis + " with a further group, from";
    Edition edition =
        Edition.of(
            models.groups(),
            group -> !retrained || !roster.tags(group.sensors()).isEmpty(),
            learnt,
            opening);
    List<String> without =
        distrusted.stream()
            .filter(
                sensor ->
                    tried.stream()
                        .anyMatch(
                            prospect ->
                                prospect.tags().contains(sensor)
                                    || !Collections.disjoint(
                                        roster.tags(List.of(sensor)), prospect.tags())))
            .toList();
    String note =
        edition.note()
            + (without.isEmpty()
                ? ""
                : " Without " + String.join(", ", without) + ", which could not be trusted.");
    String user = requester.orElse("");
    try {
      // The data goes first, which makes room for the model on a full disk.
      spools.discard(spool -> isOf(spool, tried));
      int version = models.add(edition.model(gathering.census()), service, note);
      if (retrained) {
        board.note(
            "", "model trained", user, "Version " + version + " waits to be activated. " + note);
      } else {
        models.activate(version, user, edition.groups());
      }
    } catch (IOException | UncheckedIOException | InputException e) {
      show("The model cannot be saved yet: " + Wording.cause(e));
      wiring.gauges.notice(
          "model", "A model that was learnt cannot be saved yet: " + Wording.cause(e));
      pauseUntil = time.nanos() + RETRY;
      return;
    }
    wiring.gauges.withdraw("model");
    failure = Optional.empty();
    tried.forEach(refusals::remove);
    finish(spool -> isOf(spool, tried));
  }

  private void fail(String why, List<Prospect> tried) {
    if (requester.isPresent()
        || tried.stream()
            .anyMatch(
                prospect ->
                    refusals
                        .why(prospect)
                        .filter(last -> last.equals(why) || !models.lacking())
                        .isEmpty())) {
      board.note("", purpose.failed, requester.orElse(""), why);
    }
    if (requester.isPresent() || models.lacking()) {
      failure = Optional.of(purpose.warning + why);
    }
    if (requester.isEmpty()) {
      tried.forEach(prospect -> refusals.add(prospect, why));
    }
    failedAt = time.nanos();
    basis = activeVersion();
    boolean asked = requester.isPresent();
    finish(spool -> asked || isOf(spool, tried));
  }

  private static boolean isOf(Spool spool, List<Prospect> groups) {
    return groups.stream()
        .anyMatch(prospect -> !Collections.disjoint(prospect.tags(), Set.copyOf(spool.sensors())));
  }

  /** Ends the request or the training in hand, and deletes the data that it is done with. */
  private void finish(Predicate<Spool> spent) {
    endTraining();
    spools.discard(spent);
    distrusted.clear();
    requester = Optional.empty();
    purpose = Purpose.RETRAIN;
    progress = Optional.empty();
    gathering.invalidate();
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
    if (requester.isPresent() || !spools.isEmpty()) {
      spools.save(
          new Spools.Errand(
              requester.isPresent() ? purpose.name() : "", requester.orElse(""), distrusted));
    }
  }

  private int activeVersion() {
    return models.loaded().map(active -> active.version().version()).orElse(0);
  }
}
