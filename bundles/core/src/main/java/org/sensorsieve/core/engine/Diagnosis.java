package org.sensorsieve.core.engine;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.api.strategy.Outcome;
import org.sensorsieve.api.verdict.Verdict;

/**
 * The result of one round. Lists of verdicts follow the model's sensors.
 *
 * @param verdicts after the hold: what is published
 * @param unheld this round alone; suspect where the evidence is too slight to count towards a flag
 * @param assurances what each verdict is worth, with the sensor's calibration
 * @param tests every group test, confirmation included
 * @param misfit after the hold, why the model no longer fits; sensors that can still be compared
 *     keep their verdicts
 * @param events groups of raised flags that began together
 */
public record Diagnosis(
    Instant start,
    Instant end,
    List<Verdict> verdicts,
    List<Verdict> unheld,
    List<Assurance> assurances,
    List<PoolTest> tests,
    Optional<String> misfit,
    Structure structure,
    List<CommonFault> events) {
  public Diagnosis {
    verdicts = List.copyOf(verdicts);
    unheld = List.copyOf(unheld);
    assurances = List.copyOf(assurances);
    tests = List.copyOf(tests);
    events = List.copyOf(events);
  }

  /** One group test, on indexes into the model's sensors. */
  public record PoolTest(List<Integer> sensors, Outcome outcome, boolean confirmation) {
    public PoolTest {
      sensors = List.copyOf(sensors);
    }

    /**
     * The tests that a sensor was in, and those that passed with the same pool but for that sensor.
     */
    public static List<PoolTest> bearingOn(int sensor, List<PoolTest> tests) {
      List<PoolTest> own = tests.stream().filter(test -> test.sensors.contains(sensor)).toList();
      return tests.stream()
          .filter(
              test ->
                  test.sensors.contains(sensor)
                      || (!test.outcome.positive()
                          && own.stream()
                              .anyMatch(
                                  with ->
                                      with.outcome.positive()
                                          && with.sensors.size() == test.sensors.size() + 1
                                          && with.sensors.containsAll(test.sensors))))
          .toList();
    }
  }

  /** Faults that began together, as when one logger or one fibre fails. */
  public record CommonFault(Instant onset, List<String> sensors) {
    public CommonFault {
      sensors = List.copyOf(sensors);
    }
  }
}
