package org.sensorsieve.cli.history;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.control.Trends;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/** What the rounds of a run add up to for one sensor. */
public final class SensorResult {
  private static final Set<FaultKind> CALIBRATIONS =
      Set.of(FaultKind.GAIN, FaultKind.FLIP, FaultKind.LAG);
  private static final Set<FaultKind> LEVELS =
      Set.of(FaultKind.GAIN, FaultKind.FLIP, FaultKind.OFFSET, FaultKind.DRIFT);

  /** The probability of a fault that has only just been flagged. */
  private static final double AT_THE_LIMIT = 0.5;

  private final Model model;
  private final int index;
  private final Chronicle.Lane lane;
  private final Trends trends;
  private final Tally inRun = new Tally();
  private final Tally inSpan = new Tally();
  private Verdict latest;
  private Optional<Assurance> assurance = Optional.empty();
  private Optional<String> doubt = Optional.empty();
  private @Nullable Instant onset;
  private Instant reached = Instant.MIN;
  private double highest;
  private int windows;
  private int judged;
  private int doubted;

  /** Finds the kind that most windows named. */
  private static final class Tally {
    private record Count(int windows, Verdict verdict) {}

    private final Map<FaultKind, Count> kinds = new LinkedHashMap<>();

    /**
     * A calibration is known best from all the evidence, and may have crept, so its latest verdict
     * is kept; of other faults, the one that raised the flag.
     *
     * @param windows 0 for a flag that only the hold keeps up
     */
    void add(Verdict verdict, int windows, boolean slow) {
      FaultKind kind = verdict.fault().map(Fault::kind).orElse(FaultKind.OTHER);
      boolean newer = windows > 0 && (slow ? LEVELS : CALIBRATIONS).contains(kind);
      // A slow level that moves on is named an offset at first, and then a drift: it is one fault.
      kinds.merge(
          (slow && kind == FaultKind.DRIFT) ? FaultKind.OFFSET : kind,
          new Count(windows, verdict),
          (old, one) -> new Count(old.windows() + windows, newer ? verdict : old.verdict()));
    }

    Optional<Verdict> typical() {
      return kinds.values().stream()
          .max(Comparator.comparingInt(Count::windows))
          .map(Count::verdict);
    }
  }

  SensorResult(Model model, int index, Chronicle history) {
    String sensor = model.sensors().get(index);
    this.model = model;
    this.index = index;
    lane = history.lane(sensor);
    trends = history.trends();
    latest = Verdict.unknown(sensor, "There is no new data.");
  }

  void unjudged(String reason) {
    latest = Verdict.unknown(latest.sensor(), reason);
  }

  void add(Diagnosis round, boolean absent) {
    Verdict held = round.verdicts().get(index);
    Status unheld = round.unheld().get(index).status();
    windows++;
    reached = round.start();
    judged += unheld == Status.UNKNOWN ? 0 : 1;
    doubted += unheld == Status.FAULTY ? 1 : 0;
    switch (held.status()) {
      case FAULTY -> flag(held, unheld, round);
      case SUSPECT -> lane.suspect.add(round.start(), round.end());
      case UNKNOWN -> lane.unknown.add(round.start(), round.end());
      case OK -> lowerFlag();
    }
    if (held.status() != Status.UNKNOWN) {
      assurance = Optional.of(round.assurances().get(index));
    }
    latest =
        absent && held.status() == Status.UNKNOWN
            ? Verdict.unknown(
                held.sensor(),
                "No data: it is not in the file, has a gap, or was not picked with --sensors.")
            : held;
  }

  private void flag(Verdict held, Status unheld, Diagnosis round) {
    int evidence = unheld == Status.FAULTY ? 1 : 0;
    boolean slow = model.kind() == ModelKind.SLOW;
    inRun.add(held, evidence, slow);
    inSpan.add(held, evidence, slow);
    highest = Math.max(highest, held.probability());
    Optional<Fault> fault = inSpan.typical().flatMap(Verdict::fault);
    if (lane.flag.isPresent()) {
      // The off-delay keeps a flag up over sound windows, which may lie months later.
      lane.faulty.extend(unheld == Status.OK ? lane.faulty.last().to() : round.end(), fault);
    } else {
      lane.faulty.add(new Span(fault.map(Fault::onset).orElse(round.start()), round.end(), fault));
    }
    lane.flag = inSpan.typical();
    onset = onset == null ? lane.faulty.last().from() : onset;
  }

  void foundInTraining(TrainingReport.BadSpan bad) {
    if (flagged().stream()
        .noneMatch(span -> span.from().isBefore(bad.to()) && bad.from().isBefore(span.to()))) {
      Optional<Fault> fault = Optional.of(new Fault(bad.kind(), Double.NaN, bad.from()));
      lane.faulty.insert(new Span(bad.from(), bad.to(), fault));
      inRun.add(new Verdict(latest.sensor(), Status.FAULTY, 1, fault, bad.reason()), 0, false);
      highest = Math.max(highest, AT_THE_LIMIT);
      onset = flagged().get(0).from();
      if (lane.faulty.last().from().equals(bad.from()) && !bad.to().isBefore(reached)) {
        latest = Verdict.unknown(latest.sensor(), "");
      }
    }
  }

  /** A model that may have learnt a sensor's fault cannot vouch for it on the same data. */
  void heedDoubtsOfTraining() {
    doubt = model.report().doubtOn(latest.sensor());
  }

  private void lowerFlag() {
    lane.flag = Optional.empty();
    inSpan.kinds.clear();
  }

  /** From here on the verdict is about another sensor. The old one's spans remain. */
  void replaced(Instant time) {
    trends.replaced(latest.sensor(), time);
    lowerFlag();
    inRun.kinds.clear();
    latest = Verdict.unknown(latest.sensor(), "It was replaced, and there is no data since.");
    assurance = Optional.empty();
    onset = null;
    highest = 0;
    windows = 0;
    judged = 0;
    doubted = 0;
  }

  /**
   * Faulty if its flag stood at any time of the run, with the kind that most windows named;
   * otherwise as the data ends.
   */
  public Verdict verdict() {
    Optional<Verdict> typical = inRun.typical();
    if (typical.isPresent() && onset != null) {
      String cleared = latest.status() == Status.OK ? " It was sound again by the end." : "";
      return faulty(typical.get(), highest, onset, cleared);
    }
    if (lane.flag.isPresent()) {
      Verdict flag = lane.flag.get();
      return faulty(
          flag,
          flag.probability(),
          lane.faulty.last().from(),
          " Nothing has cleared it since an earlier run.");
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
    } else if (doubt.isPresent()) {
      return Verdict.unknown(latest.sensor(), doubt.get());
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

  private static Verdict faulty(Verdict typical, double probability, Instant onset, String remark) {
    Optional<Fault> fault = typical.fault().map(f -> new Fault(f.kind(), f.size(), onset));
    return new Verdict(
        typical.sensor(), Status.FAULTY, probability, fault, typical.reason() + remark);
  }

  /** As the last window that judged it left it, or else its calibration from an earlier run. */
  public Optional<Assurance> assurance() {
    return assurance.or(this::earlierCalibration);
  }

  private Optional<Assurance> earlierCalibration() {
    CalibrationHistory past = trends.calibration(latest.sensor());
    Instant since = past.replacements().stream().max(Comparator.naturalOrder()).orElse(Instant.MIN);
    Optional<Measure> gain = last(past.gain(), since);
    Optional<Assurance.Bias> bias =
        last(past.bias(), since)
            .map(measure -> new Assurance.Bias(measure, unit(), model.scales().get(index)));
    return gain.isEmpty() && bias.isEmpty()
        ? Optional.empty()
        : Optional.of(new Assurance(true, gain, last(past.lag(), since), Map.of(), 0, bias));
  }

  /** The size of a slow sensor's fault in its own unit. */
  public Optional<Size> inUnit(Fault fault) {
    return new Size(model.scales().get(index), unit())
        .times(fault.kind(), fault.size())
        .filter(own -> model.kind() == ModelKind.SLOW);
  }

  /** As training found it in the file, or empty text. */
  public String unit() {
    return model.units().get(index);
  }

  private static Optional<Measure> last(List<CalibrationHistory.Point> points, Instant since) {
    return points.stream()
        .filter(point -> point.time().isAfter(since))
        .reduce((earlier, later) -> later)
        .map(CalibrationHistory.Point::measure);
  }

  /** Whether it is ok though no other sensor sees its motion. */
  public boolean isOnlyScreened() {
    return Worth.screened(verdict(), assurance.orElse(null));
  }

  /** Whether every window was judged, and found it sound. */
  public boolean isPlainlyOk() {
    return judged == windows && doubted == 0 && verdict().status() == Status.OK;
  }

  public int windowsJudged() {
    return judged;
  }

  /** Each from a fault's onset to the end of the last window under its flag that was not sound. */
  public List<Span> flagged() {
    return lane.faulty.list();
  }

  /** Whether the last of those has not ended. */
  public boolean isStillFlagged() {
    return lane.flag.isPresent();
  }
}
