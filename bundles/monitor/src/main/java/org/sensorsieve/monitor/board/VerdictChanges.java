package org.sensorsieve.monitor.board;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Diagnosis;

/** Words the changes of verdict of one moment for the journal, with one entry for one cause. */
final class VerdictChanges {
  /** One entry, about one sensor or several. */
  record Line(List<String> sensors, String event, String detail) {}

  private static final int MANY = 4;

  private VerdictChanges() {}

  static List<Line> lines(List<Verdict> changed, List<Diagnosis.CommonFault> events) {
    List<Line> lines = new ArrayList<>();
    Map<String, Verdict> left = new LinkedHashMap<>();
    changed.forEach(verdict -> left.put(verdict.sensor(), verdict));
    for (Diagnosis.CommonFault event : events) {
      List<Verdict> raised =
          event.sensors().stream()
              .map(left::get)
              .filter(v -> v != null && v.status() == Status.FAULTY)
              .toList();
      if (raised.size() > 1) {
        raised.forEach(verdict -> left.remove(verdict.sensor()));
        lines.add(
            new Line(
                raised.stream().map(Verdict::sensor).toList(),
                "common fault",
                "%d sensors have been faulty together since %s: %s. %s: %s"
                    .formatted(
                        raised.size(),
                        event.onset(),
                        names(raised),
                        raised.get(0).sensor(),
                        raised.get(0).reason())));
      }
    }
    for (Status status : Status.values()) {
      List<Verdict> same =
          left.values().stream().filter(verdict -> verdict.status() == status).toList();
      lines.addAll(
          status == Status.FAULTY ? each(status.label(), same) : alike(status.label(), same));
    }
    return lines;
  }

  /** An entry for each, or one for all if they are many. */
  static List<Line> alike(String event, List<Verdict> same) {
    if (same.size() < MANY) {
      return each(event, same);
    }
    Verdict first = same.get(0);
    String detail =
        "%d sensors: %s. %s: %s"
            .formatted(same.size(), names(same), first.sensor(), first.reason());
    return List.of(new Line(same.stream().map(Verdict::sensor).toList(), event, detail));
  }

  private static List<Line> each(String event, List<Verdict> verdicts) {
    return verdicts.stream()
        .map(verdict -> new Line(List.of(verdict.sensor()), event, evidence(verdict)))
        .toList();
  }

  static String evidence(Verdict verdict) {
    return verdict.fault().map(fault -> fault.kind().label() + ": ").orElse("") + verdict.reason();
  }

  private static String names(List<Verdict> verdicts) {
    return verdicts.stream().map(Verdict::sensor).collect(Collectors.joining(", "));
  }
}
