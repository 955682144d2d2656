package org.sensorsieve.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;

class StatusChangesTest {
  @Test
  void aSignOfLifePrintsNothing() {
    assertThat(StatusChanges.between(Optional.of(all(Status.OK)), all(Status.OK))).isEmpty();
  }

  @Test
  void manySensorsWithTheSameNewsShareALine() {
    assertThat(StatusChanges.between(Optional.empty(), all(Status.OK)))
        .containsExactly("bridge: monitoring. Judging.", "bridge: 6 sensors ok");
    assertThat(StatusChanges.between(Optional.of(all(Status.OK)), all(Status.UNKNOWN)))
        .containsExactly("bridge: 6 sensors unknown");
  }

  @Test
  void aFaultIsPrintedWithItsKindAndEvidenceAndSoIsItsEnd() {
    MonitorStatus broken = status(i -> i == 2 ? Status.FAULTY : Status.OK);

    assertThat(StatusChanges.between(Optional.of(all(Status.OK)), broken))
        .containsExactly("bridge/S2: faulty (spike). Evidence.");
    assertThat(StatusChanges.between(Optional.of(broken), all(Status.OK)))
        .containsExactly("bridge/S2: ok");
  }

  private static MonitorStatus all(Status status) {
    return status(i -> status);
  }

  private static MonitorStatus status(IntFunction<Status> statuses) {
    List<SensorStatus> sensors =
        IntStream.range(0, 6).mapToObj(i -> sensor("S" + i, statuses.apply(i))).toList();
    return new MonitorStatus(
        "bridge", MonitorState.MONITORING, "Judging.", Optional.empty(), sensors);
  }

  private static SensorStatus sensor(String name, Status status) {
    Optional<Fault> fault =
        Optional.of(new Fault(FaultKind.SPIKE, 5, Instant.EPOCH))
            .filter(any -> status == Status.FAULTY);
    return new SensorStatus(
        new Verdict(name, status, 0.5, fault, "Evidence."),
        Optional.empty(),
        false,
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }
}
