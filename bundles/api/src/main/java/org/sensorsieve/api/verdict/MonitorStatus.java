package org.sensorsieve.api.verdict;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A monitor at one moment.
 *
 * @param reason one sentence on the state, with progress where there is any
 * @param lastDiagnosis source time of the end of the last window judged
 */
public record MonitorStatus(
    String monitor,
    MonitorState state,
    String reason,
    Optional<Instant> lastDiagnosis,
    List<SensorStatus> sensors) {
  /** Copies the list. */
  public MonitorStatus {
    sensors = List.copyOf(sensors);
  }

  /** The number of raised flags. */
  public int faultCount() {
    return (int) sensors.stream().filter(s -> s.verdict().status() == Status.FAULTY).count();
  }
}
