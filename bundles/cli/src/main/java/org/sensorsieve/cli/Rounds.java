package org.sensorsieve.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;

/** Runs a recording through the pipeline. The next window is read while one is diagnosed. */
record Rounds(
    ModelInput input, Engine.Prepared prepared, Strategy strategy, PipelineOptions options) {
  /** Hears each round, in order. The pipeline is as that round left it. */
  @FunctionalInterface
  interface Listener {
    void round(Window window, Diagnosis diagnosis, Pipeline pipeline);

    /** Hears, in its turn, a stretch that gaps left too short or too thin to judge. */
    default void skipped(Window stretch) {}
  }

  /** One pass, from a pipeline with no history. */
  void run(Listener listener) {
    ExecutorService thread =
        Executors.newSingleThreadExecutor(task -> new Thread(task, "sieve-check"));
    Pass pass = new Pass(listener, thread);
    try {
      input.read(pass::add);
      pass.release();
      pass.running.join();
    } finally {
      thread.shutdownNow();
    }
  }

  private final class Pass {
    /** Bounds the memory of a file that is nearly all gaps. */
    private static final int MOST_WAITING = 64;

    private final Listener listener;
    private final Executor thread;
    private final List<Cut> waiting = new ArrayList<>();
    private @Nullable Pipeline pipeline;
    private int judgeable;
    private CompletableFuture<Void> running = CompletableFuture.allOf();

    Pass(Listener listener, Executor thread) {
      this.listener = listener;
      this.thread = thread;
    }

    /** The first windows wait: a file with fewer than the on-delay could never raise a flag. */
    void add(Cut cut) {
      waiting.add(cut);
      judgeable += cut.judgeable() ? 1 : 0;
      if (judgeable == 0 || judgeable >= options.onDelay() || waiting.size() > MOST_WAITING) {
        release();
      }
    }

    void release() {
      if (pipeline == null && judgeable > 0) {
        int onDelay = Math.min(options.onDelay(), judgeable);
        pipeline = prepared.open(strategy, options.withDelays(onDelay, options.offDelay()));
      }
      Pipeline open = pipeline;
      for (Cut cut : waiting) {
        running.join();
        running =
            CompletableFuture.runAsync(
                () -> {
                  if (open == null || !cut.judgeable()) {
                    listener.skipped(cut.window());
                  } else {
                    open.exclude(Set.of(), cut.absent());
                    listener.round(cut.window(), open.diagnose(cut.window()), open);
                  }
                },
                thread);
      }
      waiting.clear();
    }
  }
}
