package org.sensorsieve.cli.history;

import java.time.Instant;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Pipeline;

/** Hears what happens in a pass through a history, in order. Calls do not overlap. */
@FunctionalInterface
public interface RoundListener {
  /** A window was judged. The pipeline is as that round left it. */
  void round(Cut cut, Diagnosis diagnosis, Pipeline pipeline);

  /** Gaps left a stretch too short or too thin to judge. */
  default void skipped(Window stretch) {}

  /** A sensor gets a new baseline. */
  default void replaced(int sensor, Instant time) {}

  /** This listener, and then another. */
  default RoundListener and(RoundListener other) {
    RoundListener first = this;
    return new RoundListener() {
      @Override
      public void round(Cut cut, Diagnosis diagnosis, Pipeline pipeline) {
        first.round(cut, diagnosis, pipeline);
        other.round(cut, diagnosis, pipeline);
      }

      @Override
      public void skipped(Window stretch) {
        first.skipped(stretch);
        other.skipped(stretch);
      }

      @Override
      public void replaced(int sensor, Instant time) {
        first.replaced(sensor, time);
        other.replaced(sensor, time);
      }
    };
  }
}
