package org.sensorsieve.core.control;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.sort.Nature;

/** The reasons of tags that are unknown by design: they are no sensors, or are known causes. */
public final class OtherTags {
  /** Ends the reason of a known cause. */
  public static final String ON_TRUST = "The model takes it on trust, as a known cause.";

  private OtherTags() {}

  /** Such as "No sensor, but a counter." */
  public static String reason(Nature nature) {
    return "No sensor, but " + nature.words() + ".";
  }

  /** Their names. A constant tag is none of them, for it may be a sensor that is stuck. */
  public static List<String> in(MonitorStatus status) {
    Set<String> reasons =
        Stream.of(Nature.COUNTER, Nature.HEARTBEAT, Nature.SETPOINT, Nature.STATE)
            .map(OtherTags::reason)
            .collect(Collectors.toSet());
    return status.sensors().stream()
        .map(SensorStatus::verdict)
        .filter(
            verdict ->
                verdict.status() == Status.UNKNOWN
                    && (reasons.contains(verdict.reason()) || verdict.reason().endsWith(ON_TRUST)))
        .map(Verdict::sensor)
        .toList();
  }
}
