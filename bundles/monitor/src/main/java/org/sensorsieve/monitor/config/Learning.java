package org.sensorsieve.monitor.config;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Wildcards;

/**
 * The checked keys that say how a model is learnt.
 *
 * @param kind of all sensors; empty to tell it from the data
 * @param inputs the tags that are known causes of what slow sensors read
 * @param angles the slow tags that wrap
 * @param secondsGiven whether the user has chosen the seconds
 * @param history how far back a source's history is read
 */
public record Learning(
    Optional<ModelKind> kind,
    Wildcards inputs,
    Wildcards angles,
    double seconds,
    boolean secondsGiven,
    OptionalInt order,
    Duration history) {
  /** Fewer samples of vibration identify no mode. */
  private static final int FEWEST_SAMPLES = 4096;

  /** Fewer rows of slow tags leave too few to be held out for their limits. */
  private static final int FEWEST_ROWS = 240;

  /**
   * Two weeks show the daily and the weekly round twice; but nobody waits for more than so many
   * rows.
   */
  private static final Duration USUAL_SPAN = Duration.ofDays(14);

  private static final int USUAL_ROWS = 2000;

  /** How many rows at a rate a model of a kind waits for. */
  public long rows(ModelKind of, double rate) {
    if (of == ModelKind.VIBRATION) {
      return Math.max(FEWEST_SAMPLES, Math.round(seconds * rate));
    }
    return Math.max(
        FEWEST_ROWS,
        Math.round(
            secondsGiven ? seconds * rate : Math.min(USUAL_ROWS, USUAL_SPAN.toSeconds() * rate)));
  }
}
