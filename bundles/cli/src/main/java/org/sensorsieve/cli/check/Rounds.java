package org.sensorsieve.cli.check;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.cli.archive.RecordingHistory.Piece;
import org.sensorsieve.cli.history.RoundListener;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Pipeline;

/**
 * One pass of a history through a pipeline. While a window is judged, on a thread that ends with
 * {@link #close}, the next ones are transformed on the common pool and further ones are read.
 */
final class Rounds implements Consumer<Piece>, AutoCloseable {
  /** Bounds the memory of data that is nearly all gaps. */
  private static final int MOST_WAITING = 64;

  /** The most windows, and samples in them, that are read ahead. One always is. */
  private static final int MOST_AHEAD = 6;

  private static final long MOST_SAMPLES_AHEAD = 1 << 20;

  private final IntFunction<Pipeline> pipelines;
  private final int onDelay;
  private final List<Replacement> replacements;
  private final RoundListener listener;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "sieve-check"));
  private final List<Piece> waiting = new ArrayList<>();
  private final Deque<CompletableFuture<Void>> ahead = new ArrayDeque<>();
  private @Nullable CompletableFuture<Pipeline> pipeline;
  private int judgeable;
  private CompletableFuture<Void> running = CompletableFuture.allOf();

  /**
   * Readies a pass.
   *
   * @param pipelines opens the pipeline, given the windows that there are, up to the on-delay: with
   *     fewer, no flag could ever rise
   */
  Rounds(
      IntFunction<Pipeline> pipelines,
      int onDelay,
      List<Replacement> replacements,
      RoundListener listener) {
    this.pipelines = pipelines;
    this.onDelay = onDelay;
    this.replacements = new ArrayList<>(replacements);
    this.listener = listener;
  }

  @Override
  public void accept(Piece piece) {
    waiting.add(piece);
    judgeable += piece.cut().judgeable() ? 1 : 0;
    if (judgeable == 0 || judgeable >= onDelay || waiting.size() > MOST_WAITING) {
      release();
    }
  }

  /** Waits for the last round, and returns the pipeline as the history's end leaves it. */
  Pipeline finish(Optional<Instant> end) {
    release();
    running.join();
    Pipeline open = pipeline == null ? pipelines.apply(onDelay) : pipeline.join();
    end.ifPresent(time -> replace(open, time));
    return open;
  }

  /** Whether any window could be judged. */
  boolean hasBegun() {
    return pipeline != null || judgeable > 0;
  }

  /** Those whose time the history has not reached. */
  List<Replacement> outstanding() {
    return List.copyOf(replacements);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private void release() {
    if (pipeline == null && judgeable > 0) {
      int windows = Math.min(onDelay, judgeable);
      pipeline = CompletableFuture.supplyAsync(() -> pipelines.apply(windows), thread);
    }
    for (Piece piece : waiting) {
      Window window = piece.cut().window();
      long samples = (long) window.sensors() * window.length();
      while (!ahead.isEmpty()
          && (ahead.size() >= MOST_AHEAD || ahead.size() * samples > MOST_SAMPLES_AHEAD)) {
        ahead.remove().join();
      }
      CompletableFuture<Runnable> round =
          pipeline == null || !piece.cut().judgeable()
              ? CompletableFuture.completedFuture(() -> listener.skipped(window))
              : pipeline.thenApply(open -> begin(open, piece));
      running = running.thenAcceptBothAsync(round, (before, task) -> task.run(), thread);
      ahead.add(running);
    }
    waiting.clear();
  }

  /**
   * Starts the work that can be done ahead, and returns the rest. What fails ahead fails again
   * there.
   */
  private Runnable begin(Pipeline open, Piece piece) {
    Cut cut = piece.cut();
    Pipeline.Coming coming = open.coming(cut.window());
    FutureTask<Void> early = new FutureTask<>(coming::anticipate, null);
    ForkJoinPool.commonPool().execute(early);
    return () -> {
      early.cancel(false);
      replace(open, cut.window().start());
      open.exclude(Set.of(), cut.absent());
      open.temperature(piece.temperature());
      listener.round(cut, coming.diagnose(), open);
    };
  }

  private void replace(Pipeline open, Instant now) {
    for (Replacement due : replacements.stream().filter(each -> each.isDue(now)).toList()) {
      replacements.remove(due);
      open.rebaseline(due.sensor());
      listener.replaced(due.sensor(), due.time().orElse(now));
    }
  }
}
