package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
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
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.monitor.align.Assembler;
import org.sensorsieve.monitor.align.Chunk;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Threads;
import org.sensorsieve.monitor.store.Spool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Collects live data and learns a model from it. A monitor's first model is activated at once; a
 * later one waits for a user.
 */
final class Commissioning {
  private static final Logger LOG = LoggerFactory.getLogger(Commissioning.class);
  private static final int FEWEST_SAMPLES = 4096;
  private static final long RETRY = 5_000_000_000L;

  private final String monitor;
  private final Path file;
  private final SharedServices host;
  private final Cpu.Share share;
  private final StatusBoard board;
  private final ActiveModel models;
  private final Set<String> distrusted = new TreeSet<>();
  private volatile Optional<String> progress = Optional.empty();
  private volatile Optional<String> failure = Optional.empty();
  private volatile boolean training;
  private @Nullable Spool spool;
  private @Nullable Thread trainer;
  private @Nullable FutureTask<Model> result;
  private Optional<String> requester = Optional.empty();
  private long pauseUntil;

  Commissioning(
      String monitor,
      Path file,
      SharedServices host,
      Cpu.Share share,
      StatusBoard board,
      ActiveModel models) {
    this.monitor = monitor;
    this.file = file;
    this.host = host;
    this.share = share;
    this.board = board;
    this.models = models;
    pauseUntil = host.time().nanos();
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

  synchronized void request(String user) {
    if (progress.isPresent()) {
      throw new InputException("A model is already being learnt. " + progress.get());
    }
    board.note("", "retraining", user, "Collecting data for a new version of the model.");
    requester = Optional.of(user);
    progress = Optional.of("Waiting for data to learn from.");
  }

  /** Takes the next step; called several times a second. */
  synchronized void advance(List<Chunk> chunks, Settings settings) {
    if (requester.isEmpty() && !models.lacking()) {
      abandon();
      return;
    }
    if (host.time().nanos() - pauseUntil < 0) {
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
      fail("Writing to " + file.getParent() + " failed: " + Words.cause(e));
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
          || !Chunk.sameRate(spool.rate(), rows.rate())) {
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
                  Words.number(spool.rate()),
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
      host.engines().any().ifPresent(engine -> start(engine, data, settings));
      return;
    }
    Optional<ModelService> service = host.modelServices().any();
    if (!result.isDone() || service.isEmpty()) {
      return;
    }
    Model model;
    try {
      model = result.get();
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (!(cause instanceof InputException)) {
        LOG.warn("Training of {} failed", monitor, cause);
      }
      fail(Words.cause(cause));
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
    keep(model, service.get(), data);
  }

  private void start(Engine engine, Spool data, Settings settings) {
    board.flags().forEach(flag -> distrusted.add(flag.sensor()));
    distrusted.addAll(board.suspects());
    Set<String> hidden = new HashSet<>();
    Arrays.stream(Assembler.match(List.copyOf(distrusted), data.sensors()))
        .filter(d -> d >= 0)
        .forEach(d -> hidden.add(data.sensors().get(d)));
    List<Recording> recordings = data.recordings(hidden);
    TrainingOptions options =
        new TrainingOptions(settings.trainingOrder(), Optional.empty(), share);
    progress = Optional.of("Learning the model: 0%.");
    result =
        new FutureTask<>(
            () -> {
              try (Cpu.Share.Turn turn = share.turn()) {
                return engine.train(
                    recordings,
                    options,
                    (stage, done) -> {
                      progress =
                          Optional.of(
                              "Learning the model: "
                                  + Math.round(100 * done)
                                  + "% ("
                                  + stage
                                  + ").");
                      turn.giveWay();
                    });
              }
            });
    trainer = Threads.create("training-" + monitor, result);
    trainer.start();
  }

  private void keep(Model model, ModelService service, Spool data) throws IOException {
    String note =
        String.format(
            Locale.ROOT,
            "Learnt from %d s of live data, %d sensors at %s Hz.%s",
            Math.round(data.rows() / data.rate()),
            model.sensors().size(),
            Words.number(model.rate()),
            distrusted.isEmpty()
                ? ""
                : " Without " + String.join(", ", distrusted) + ", which could not be trusted.");
    boolean first = models.lacking();
    String user = requester.orElse("");
    int version;
    try {
      // The data goes first, which makes room for the model on a full disk.
      data.close();
      version = models.add(model, service, note);
      if (first) {
        models.activate(version, user);
      }
    } catch (IOException | UncheckedIOException | InputException e) {
      progress = Optional.of("The model cannot be saved yet: " + Words.cause(e));
      pauseUntil = host.time().nanos() + RETRY;
      return;
    }
    if (!first) {
      board.note(
          "", "model trained", user, "Version " + version + " waits to be activated. " + note);
    }
    failure = Optional.empty();
    abandon();
  }

  private void fail(String why) {
    Optional<String> now = Optional.of("The last training failed: " + why);
    if (requester.isPresent() || !now.equals(failure)) {
      board.note("", "training failed", requester.orElse(""), why);
    }
    failure = now;
    abandon();
    pauseUntil = host.time().nanos() + RETRY;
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
