package org.sensorsieve.cli.output;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.RoundListener;
import org.sensorsieve.cli.history.SensorResult;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;

/** Gathers the evidence for the report as the rounds go by, in bounded memory. */
public final class ReportDraft implements RoundListener {
  private static final int MOST_POINTS = 400;
  private static final int MOST_ENTRIES = 10_000;

  /** Of a slow sensor: four days of hourly rows. */
  private static final int SHOWN_ROWS = 96;

  private final Model model;
  private final @Nullable Exhibit[] exhibits;
  private final Status[] statuses;
  private final List<JournalRecord> earlier;
  private final List<Moment> history = new ArrayList<>();
  private final List<JournalRecord> journal = new ArrayList<>();
  private int roundsInMoment = 1;
  private long rounds;
  private @Nullable Round last;

  private record Round(Window window, Diagnosis diagnosis, Pipeline pipeline) {}

  /** What one round showed of a sensor. */
  private record Exhibit(
      Window measured, Optional<Estimate> estimate, List<SensorDetail.NamedTest> pools) {}

  /** The highest probability of each sensor over some rounds; -1 where none judged it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves this class.
  private record Moment(Instant time, double[] probabilities) {
    void absorb(Moment other) {
      Arrays.setAll(probabilities, s -> Math.max(probabilities[s], other.probabilities[s]));
    }
  }

  /** Goes on from what earlier runs found, so the result must not have had a round yet. */
  public ReportDraft(CheckResult result) {
    model = result.model();
    exhibits = new Exhibit[model.sensors().size()];
    statuses = new Status[exhibits.length];
    Arrays.setAll(
        statuses, s -> result.sensors().get(s).isStillFlagged() ? Status.FAULTY : Status.OK);
    earlier = EarlierRuns.journal(result);
  }

  @Override
  public void round(Cut cut, Diagnosis diagnosis, Pipeline pipeline) {
    note(diagnosis);
    remember(diagnosis);
    Round round = new Round(shown(cut.window()), diagnosis, pipeline);
    last = round;
    exhibit(round, s -> diagnosis.verdicts().get(s).status() == Status.FAULTY);
  }

  @Override
  public void replaced(int sensor, Instant time) {
    exhibits[sensor] = null;
    note(time, model.sensors().get(sensor), "replaced", "It gets a new baseline.");
  }

  /** A window of levels has too few rows to look at, so those that lead up to it are shown too. */
  private Window shown(Window window) {
    if (model.kind() != ModelKind.SLOW || last == null) {
      return window;
    }
    Window before = last.window();
    if (Windowing.rowsBetween(before.time(before.length()), window) != 0) {
      return window;
    }
    Window both = before.append(window);
    return both.slice(Math.max(0, both.length() - SHOWN_ROWS), both.length());
  }

  /** Takes this round as the evidence on those of some sensors that have none yet. */
  private void exhibit(Round round, IntPredicate wanted) {
    Set<Integer> sensors = new TreeSet<>();
    IntStream.range(0, exhibits.length)
        .filter(s -> exhibits[s] == null && wanted.test(s))
        .forEach(sensors::add);
    Map<Integer, Estimate> estimates =
        sensors.isEmpty() ? Map.of() : round.pipeline().estimate(round.window(), sensors);
    for (int s : sensors) {
      exhibits[s] =
          new Exhibit(
              round.window().select(s),
              Optional.ofNullable(estimates.get(s)),
              Diagnosis.PoolTest.bearingOn(s, round.diagnosis().tests()).stream()
                  .map(this::named)
                  .toList());
    }
  }

  private SensorDetail.NamedTest named(Diagnosis.PoolTest test) {
    return new SensorDetail.NamedTest(
        test.sensors().stream().map(model.sensors()::get).toList(),
        test.outcome(),
        test.confirmation());
  }

  private void note(Diagnosis now) {
    Diagnosis before = last == null ? null : last.diagnosis();
    for (int s = 0; s < exhibits.length; s++) {
      Verdict verdict = now.verdicts().get(s);
      if (verdict.status() != statuses[s]) {
        statuses[s] = verdict.status();
        note(now.end(), verdict.sensor(), verdict.status().label(), verdict.reason());
      }
    }
    now.structure()
        .note()
        .filter(note -> before == null || !before.structure().note().equals(Optional.of(note)))
        .ifPresent(note -> note(now.end(), "", "structure", note));
    if (now.misfit().isPresent() != (before != null && before.misfit().isPresent())) {
      note(
          now.end(),
          "",
          now.misfit().isPresent() ? MonitorState.MODEL_NO_LONGER_FITS.label() : "model fits again",
          now.misfit().orElse(""));
    }
  }

  private void note(Instant time, String sensor, String event, String detail) {
    if (journal.size() < MOST_ENTRIES) {
      journal.add(new JournalRecord(journal.size() + 1L, time, sensor, event, "", detail));
    } else if (journal.size() == MOST_ENTRIES) {
      journal.add(
          new JournalRecord(
              MOST_ENTRIES + 1L, time, "", "journal full", "", "Later changes are not listed."));
    }
  }

  /** A full history halves its resolution, and keeps the peaks. */
  private void remember(Diagnosis diagnosis) {
    Moment moment =
        new Moment(
            diagnosis.end(),
            diagnosis.verdicts().stream()
                .mapToDouble(v -> v.status() == Status.UNKNOWN ? -1 : v.probability())
                .toArray());
    if (rounds++ % roundsInMoment != 0) {
      history.get(history.size() - 1).absorb(moment);
      return;
    }
    if (history.size() == MOST_POINTS) {
      for (int i = 0; i < MOST_POINTS / 2; i++) {
        history.get(i).absorb(history.remove(i + 1));
      }
      roundsInMoment *= 2;
    }
    history.add(moment);
  }

  /** The evidence on each sensor that is judged. */
  List<SensorDetail> details(CheckResult result) {
    if (last != null) {
      exhibit(last, s -> true);
    }
    List<SensorDetail> details = new ArrayList<>();
    for (SensorResult sensor : result.judged()) {
      Verdict verdict = sensor.verdict();
      int s = model.sensors().indexOf(verdict.sensor());
      Optional<Exhibit> exhibit = Optional.ofNullable(exhibits[s]);
      details.add(
          new SensorDetail(
              verdict,
              exhibit.map(Exhibit::measured),
              exhibit.flatMap(Exhibit::estimate),
              points(s),
              exhibit.map(Exhibit::pools).orElse(List.of()),
              sensor.assurance(),
              result.history().trends().calibration(verdict.sensor())));
    }
    return details;
  }

  List<JournalRecord> journal() {
    List<String> causes = KnownCauses.of(model);
    return Stream.concat(earlier.stream(), journal.stream())
        .filter(entry -> !causes.contains(entry.sensor()))
        .toList();
  }

  private List<SensorDetail.Point> points(int sensor) {
    return history.stream()
        .filter(moment -> moment.probabilities()[sensor] >= 0)
        .map(moment -> new SensorDetail.Point(moment.time(), moment.probabilities()[sensor]))
        .toList();
  }
}
