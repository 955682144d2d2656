package org.sensorsieve.cli;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Diagnosis;

/** What the rounds of a file add up to for one sensor. */
final class SensorResult {
  /** From a fault's onset to the end of the last window in which its flag stood. */
  record Stretch(Instant from, Instant to) {}

  private final Map<FaultKind, Tally> kinds = new LinkedHashMap<>();
  private final List<Stretch> flagged = new ArrayList<>();
  private Verdict latest;
  private @Nullable Verdict raised;
  private double highest;
  private int windows;
  private int judged;
  private int doubted;

  private record Tally(int windows, Verdict first) {}

  SensorResult(String sensor) {
    latest = Verdict.unknown(sensor, "Not in the file, or not picked with --sensors.");
  }

  void add(Verdict held, Verdict unheld, Diagnosis round) {
    windows++;
    judged += unheld.status() == Status.UNKNOWN ? 0 : 1;
    doubted += unheld.status() == Status.FAULTY ? 1 : 0;
    if (held.status() == Status.FAULTY) {
      raised = raised == null ? held : raised;
      highest = Math.max(highest, held.probability());
      if (latest.status() == Status.FAULTY) {
        flagged.add(new Stretch(flagged.remove(flagged.size() - 1).from(), round.end()));
      } else {
        flagged.add(new Stretch(held.fault().map(Fault::onset).orElse(round.start()), round.end()));
      }
      if (unheld.status() == Status.FAULTY && held.fault().isPresent()) {
        kinds.merge(
            held.fault().get().kind(),
            new Tally(1, held),
            (old, one) -> new Tally(old.windows() + 1, old.first()));
      }
    }
    latest = held;
  }

  /**
   * Faulty if the flag was ever raised, with the kind that most windows named; otherwise as the
   * file ends.
   */
  Verdict verdict() {
    if (raised != null) {
      Verdict typical =
          kinds.values().stream()
              .max(Comparator.comparingInt(Tally::windows))
              .map(Tally::first)
              .orElse(raised);
      Optional<Fault> fault =
          typical.fault().map(f -> new Fault(f.kind(), f.size(), flagged.get(0).from()));
      String cleared = latest.status() == Status.OK ? " It was sound again by the end." : "";
      return new Verdict(
          typical.sensor(), Status.FAULTY, highest, fault, typical.reason() + cleared);
    }
    if (latest.status() == Status.UNKNOWN && judged > 0) {
      return Verdict.unknown(
          latest.sensor(),
          "Not flagged in the "
              + judged
              + " of "
              + windows
              + " windows that could be judged. At the end: "
              + latest.reason());
    } else if (latest.status() != Status.OK) {
      return latest;
    }
    String reason = latest.reason();
    if (doubted > 0) {
      reason =
          "It looked faulty in " + doubted + " of " + windows + " windows, too briefly for a flag.";
    } else if (judged < windows) {
      reason = "Sound in the " + judged + " of " + windows + " windows that could be judged.";
    }

    return new Verdict(latest.sensor(), Status.OK, latest.probability(), Optional.empty(), reason);
  }

  /** Whether every window was judged, and found it sound. */
  boolean isPlainlyOk() {
    return judged == windows && doubted == 0 && verdict().status() == Status.OK;
  }

  int windowsJudged() {
    return judged;
  }

  List<Stretch> flagged() {
    return List.copyOf(flagged);
  }
}
