package org.sensorsieve.core.engine;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Calibration;
import org.sensorsieve.core.model.TrainingReport;

/**
 * The group tests of one zone. Sensors are the zone's channels, and arrays of them ascend. Safe to
 * share between threads.
 */
public interface ZoneTests {
  /** The fewest members of a pool: with two, either could be the wrong one. */
  int SMALLEST_POOL = 3;

  /**
   * Takes a window of the zone's channels, in the sensors' own units, and each one's baseline.
   *
   * @param past of slow tags, the rows that lead up to it
   * @param followed the shift that the modes shared lately, for a window that does not show it
   */
  Observation observe(
      Optional<Window> past, Window window, List<Baseline> baselines, double followed);

  /** Computes now what the first window would have to wait for. */
  default void warm() {}

  /** What is worth storing with the zone, to shorten {@link #warm}. */
  default Calibration calibration() {
    return Calibration.NONE;
  }

  /** The chance that a pool tests negative though this member has a fault of ordinary size. */
  double missRate(int[] pool, int member);

  /** The coherence of two channels, 0 to 1, weighted by their power. */
  double affinity(int channel, int other);

  /** What held-out data says can be seen of each sensor that is judged here. */
  List<TrainingReport.SensorFit> coverage(PipelineOptions options);

  /** Sentences on the judged sensors that looked faulty in the training data. */
  List<String> doubts();

  /**
   * The times at which the zone's training data seems wrong, by a quick and robust look. They are
   * only suspicions: a model without them must judge them.
   */
  default List<Suspicion> suspicions() {
    return List.of();
  }

  /** A time of the held-out data, in which a channel of the zone may be wrong. */
  record Suspicion(int channel, Instant from, Instant to) {}
}
