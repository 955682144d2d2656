package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Memory;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelKind;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.signal.Resampler;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.store.Spool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Collects live data and learns a model from it. A monitor's first model is activated at once, and
 * so is one that adds a condition to the active model; a retrained one waits for a user.
 */
final class Commissioning {
  /** What a user wants the data for, with its events in the journal. */
  enum Purpose {
    RETRAIN("retraining", "training failed", "The last training failed: "),
    EXTEND(
        "accepting as normal",
        "not accepted as normal",
        "The present condition was not accepted as normal: ");

    final String begun;
    final String failed;
    final String warning;

    Purpose(String begun, String failed, String warning) {
      this.begun = begun;
      this.failed = failed;
      this.warning = warning;
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(Commissioning.class);
  private static final int FEWEST_SAMPLES = 4096;
  private static final long RETRY = 5_000_000_000L;

  /** A request that failed is a warning for the rest of the shift; the journal keeps it. */
  private static final Duration FAILURE_SHOWN = Duration.ofHours(8);

  private final String monitor;
  private final Path file;
  private final SharedServices services;
  private final Cpu.Share share;
  private final StatusBoard board;
  private final ActiveModel models;
  private final Diagnostician diagnostician;
  private final Set<String> distrusted = new TreeSet<>();
  private volatile Optional<String> progress = Optional.empty();
  private volatile Optional<String> failure = Optional.empty();
  private volatile boolean training;
  private @Nullable Spool spool;
  private @Nullable Thread trainer;
  private @Nullable FutureTask<Model> result;
  private Optional<String> requester = Optional.empty();
  private Purpose purpose = Purpose.RETRAIN;

  /** The version that was active when learning began or failed; 0 if there was none. */
  private int basis;

  private long failedAt;
  private long pauseUntil;

  Commissioning(
      String monitor,
      Path file,
      SharedServices services,
      Cpu.Share share,
      StatusBoard board,
      ActiveModel models,
      Diagnostician diagnostician) {
    this.diagnostician = diagnostician;
    this.monitor = monitor;
    this.file = file;
    this.services = services;
    this.share = share;
    this.board = board;
    this.models = models;
    pauseUntil = services.time().nanos();
  }

  /** What is being done, if anything. */
  Optional<String> progress() {
    return progress;
  }

  /** Why the last attempt came to nothing. */
  Optional<String> failure() {
    return failure;
  }

  /** Whether collecting is over and learning is not. */
  boolean training() {
    return training;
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
    purpose = wanted;
    failure = Optional.empty();
    pauseUntil = services.time().nanos();
    requester = Optional.of(user);
    progress = Optional.of("Waiting for data to learn from.");
  }

  /** Takes the next step; called several times a second. */
  synchronized void advance(List<Chunk> chunks, Settings settings) {
    if (requester.isEmpty() && !models.lacking()) {
      if (basis != activeVersion()
          || services.time().nanos() - failedAt > FAILURE_SHOWN.toNanos()) {
        failure = Optional.empty();
      }
      abandon();
      return;
    }
    if (services.time().nanos() - pauseUntil < 0) {
      return;
    }
    try {
      if (!training) {
        collect(chunks, settings);
      }
      if (training) {
        train(settings);
      }
    } catch (IOException e) {
      fail("Writing to " + file.getParent() + " failed: " + Wording.cause(e));
    }
  }

  /** Ends the work and frees its thread and file. */
  synchronized void abandon() {
    if (trainer != null) {
      trainer.interrupt();
      Threads.join(trainer);
    }
    trainer = null;
    result = null;
    discardData();
    training = false;
    requester = Optional.empty();
    purpose = Purpose.RETRAIN;
    progress = Optional.empty();
  }

  private void collect(List<Chunk> chunks, Settings settings) throws IOException {
    if (spool == null) {
      progress = Optional.of("Waiting for data to learn from.");
    }
    for (Chunk chunk : chunks) {
      Window rows = chunk.samples();
      if (spool == null
          || !spool.sensors().equals(chunk.sensors())
          || !Windowing.sameRate(spool.rate(), rows.rate())) {
        discardData();
        spool = new Spool(file, chunk.sensors(), rows.rate());
      }
      long needed = Math.max(FEWEST_SAMPLES, Math.round(settings.trainingSeconds() * spool.rate()));
      int taken = (int) Math.max(0, Math.min(rows.length(), needed - spool.rows()));
      spool.add(taken == rows.length() ? rows : rows.slice(0, taken), chunk.afterBreak());
      progress =
          Optional.of(
              String.format(
                  Locale.ROOT,
                  "Collecting healthy data from %d sensors at %s Hz: %d of %d s.",
                  spool.sensors().size(),
                  Wording.number(spool.rate()),
                  (long) (spool.rows() / spool.rate()),
                  Math.round(needed / spool.rate())));
      if (spool.rows() >= needed) {
        training = true;
        break;
      }
    }
    if (!chunks.isEmpty()) {
      // A fault begins before its flag, so the whole of such a sensor's data is withheld.
      board.flags().forEach(flag -> distrusted.add(flag.sensor()));
      distrusted.addAll(board.outOfService());
    }
  }

  private void train(Settings settings) throws IOException {
    Spool data = Objects.requireNonNull(spool);
    if (result == null) {
      progress = Optional.of("Waiting for the services that learn a model.");
      services
          .engine(models.model().map(Model::kind).orElse(ModelKind.VIBRATION))
          .ifPresent(engine -> start(engine, data, settings));
      return;
    }
    Optional<ModelService> service = services.modelServices().any();
    if (!result.isDone() || service.isEmpty()) {
      return;
    }
    Model model;
    try {
      model = result.get();
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (!(cause instanceof InputException)) {
        Wording.log(LOG, "Training of " + monitor + " failed", cause);
      }
      fail(Wording.cause(cause));
      return;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    Optional<String> spoilt =
        board.flags().stream()
            .map(Verdict::sensor)
            .filter(s -> !distrusted.contains(s) && model.sensors().contains(s))
            .findAny();
    if (spoilt.isPresent()) {
      // Flagged while training ran: the end of its data may already have been wrong.
      result = null;
      return;
    }
    if (purpose == Purpose.EXTEND && basis != activeVersion()) {
      fail("Another version was activated meanwhile. Ask again.");
      return;
    }
    keep(model, service.get(), data);
  }

  private int activeVersion() {
    return models.loaded().map(active -> active.version().version()).orElse(0);
  }

  private void start(Engine engine, Spool data, Settings settings) {
    board.flags().forEach(flag -> distrusted.add(flag.sensor()));
    distrusted.addAll(board.suspects());
    Set<String> hidden = new HashSet<>();
    Arrays.stream(Windowing.match(List.copyOf(distrusted), data.sensors()))
        .filter(d -> d >= 0)
        .forEach(d -> hidden.add(data.sensors().get(d)));
    basis = activeVersion();
    Optional<Model> extended = models.model().filter(unused -> purpose == Purpose.EXTEND);
    // At the rate at which the same data is judged.
    double rate = extended.map(Model::rate).orElse(data.rate());
    List<Recording> recordings =
        data.recordings(hidden, Windowing.sameRate(data.rate(), rate) ? rate : data.rate()).stream()
            .map(
                recording ->
                    recording.rate() > rate ? Resampler.resample(recording, rate) : recording)
            .toList();
    TrainingOptions options =
        new TrainingOptions(settings.trainingOrder(), Optional.empty(), share);
    progress = Optional.of("Learning the model: 0%.");
    result =
        new FutureTask<>(
            () -> {
              Optional<Memory> memory =
                  extended.isPresent() ? diagnostician.memory() : Optional.empty();
              try (Cpu.Share.Turn turn = share.turn()) {
                Progress shown =
                    (stage, done) -> {
                      progress =
                          Optional.of(
                              "Learning the model: "
                                  + Math.round(100 * done)
                                  + "% ("
                                  + stage
                                  + ").");
                      turn.giveWay();
                    };
                return extended.isPresent()
                    ? engine.extend(extended.get(), recordings, memory, options, shown)
                    : engine.train(recordings, options, shown);
              }
            });
    trainer = Threads.create("training-" + monitor, result);
    trainer.start();
  }

  private void keep(Model model, ModelService service, Spool data) throws IOException {
    String note =
        String.format(
            Locale.ROOT,
            "%s %d s of live data, %d sensors at %s Hz.%s",
            purpose == Purpose.EXTEND
                ? "Version " + basis + " with a further normal condition, from"
                : "Learnt from",
            Math.round(data.rows() / data.rate()),
            model.sensors().size(),
            Wording.number(model.rate()),
            distrusted.isEmpty()
                ? ""
                : " Without " + String.join(", ", distrusted) + ", which could not be trusted.");
    boolean atOnce = models.lacking() || purpose == Purpose.EXTEND;
    String user = requester.orElse("");
    int version;
    try {
      // The data goes first, which makes room for the model on a full disk.
      data.close();
      version = models.add(model, service, note);
      if (atOnce) {
        models.activate(version, user);
      }
    } catch (IOException | UncheckedIOException | InputException e) {
      progress = Optional.of("The model cannot be saved yet: " + Wording.cause(e));
      pauseUntil = services.time().nanos() + RETRY;
      return;
    }
    if (!atOnce) {
      board.note(
          "", "model trained", user, "Version " + version + " waits to be activated. " + note);
    }
    failure = Optional.empty();
    abandon();
  }

  private void fail(String why) {
    Optional<String> now = Optional.of(purpose.warning + why);
    if (requester.isPresent() || !now.equals(failure)) {
      board.note("", purpose.failed, requester.orElse(""), why);
    }
    failure = now;
    failedAt = services.time().nanos();
    basis = activeVersion();
    abandon();
    pauseUntil = services.time().nanos() + RETRY;
  }

  private void discardData() {
    try {
      if (spool != null) {
        spool.close();
      }
    } catch (IOException e) {
      LOG.warn("{} cannot be deleted", file, e);
    }
    spool = null;
    distrusted.clear();
  }
}
