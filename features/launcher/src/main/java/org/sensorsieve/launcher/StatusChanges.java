package org.sensorsieve.launcher;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;

/** Puts into words what differs between two statuses of a monitor. */
final class StatusChanges {
  /** More sensors than this with the same news are counted, not named. */
  private static final int MOST_NAMED = 4;

  private StatusChanges() {}

  /** One line for a change of state, one for each new fault, and one for each other status. */
  static List<String> between(Optional<MonitorStatus> before, MonitorStatus now) {
    List<String> lines = new ArrayList<>();
    if (before.map(old -> old.state() != now.state()).orElse(true)) {
      lines.add(now.monitor() + ": " + now.state().label() + ". " + now.reason());
    }
    Map<String, Status> earlier = new HashMap<>();
    for (SensorStatus sensor : before.map(MonitorStatus::sensors).orElse(List.of())) {
      earlier.put(sensor.verdict().sensor(), sensor.verdict().status());
    }
    Map<Status, List<String>> quiet = new EnumMap<>(Status.class);
    for (SensorStatus sensor : now.sensors()) {
      Verdict verdict = sensor.verdict();
      if (verdict.status() == earlier.getOrDefault(verdict.sensor(), Status.UNKNOWN)) {
        continue;
      }
      if (verdict.fault().isPresent()) {
        lines.add(
            "%s/%s: %s (%s). %s"
                .formatted(
                    now.monitor(),
                    verdict.sensor(),
                    verdict.status().label(),
                    verdict.fault().get().kind().label(),
                    verdict.reason()));
      } else {
        quiet.computeIfAbsent(verdict.status(), status -> new ArrayList<>()).add(verdict.sensor());
      }
    }
    quiet.forEach(
        (status, names) ->
            lines.add(
                names.size() > MOST_NAMED
                    ? now.monitor() + ": " + names.size() + " sensors " + status.label()
                    : now.monitor() + "/" + String.join(", ", names) + ": " + status.label()));
    return lines;
  }
}
