package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Estimate;

/**
 * The evidence on one sensor.
 *
 * @param measured its latest window, of one channel
 * @param history the probability of a fault in recent rounds, oldest first
 * @param pools the tests it took part in, in the last round that found it faulty or else the latest
 * @param assurance what its verdict is worth; empty until it has been judged
 */
public record SensorDetail(
    Verdict verdict,
    Optional<Window> measured,
    Optional<Estimate> estimate,
    List<Point> history,
    List<NamedTest> pools,
    Optional<Assurance> assurance,
    CalibrationHistory calibration) {
  public SensorDetail {
    history = List.copyOf(history);
    pools = List.copyOf(pools);
  }

  /** Of a sensor whose calibration is not known. */
  public SensorDetail(
      Verdict verdict,
      Optional<Window> measured,
      Optional<Estimate> estimate,
      List<Point> history,
      List<NamedTest> pools) {
    this(verdict, measured, estimate, history, pools, Optional.empty(), CalibrationHistory.NONE);
  }

  /** The probability of a fault at one time. */
  public record Point(Instant time, double probability) {}

  /** A group test, with its members by name. */
  public record NamedTest(List<String> sensors, Outcome outcome, boolean confirmation) {
    public NamedTest {
      sensors = List.copyOf(sensors);
    }
  }
}
