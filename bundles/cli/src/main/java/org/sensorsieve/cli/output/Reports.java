package org.sensorsieve.cli.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.cli.archive.Skipped;
import org.sensorsieve.cli.archive.Unwatched;
import org.sensorsieve.cli.history.CheckResult;
import org.sensorsieve.cli.history.CheckRun;
import org.sensorsieve.cli.history.Spans;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Timeline;
import org.sensorsieve.core.control.Timeline.Span;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/** Puts what the groups of tags found into one report. */
public final class Reports {
  private Reports() {}

  /** The drafts are those of the run's groups, in their order. */
  public static ReportWriter.Report of(String title, CheckRun run, List<ReportDraft> drafts) {
    List<SensorDetail> details =
        IntStream.range(0, drafts.size())
            .boxed()
            .flatMap(g -> drafts.get(g).details(run.groups().get(g)).stream())
            .toList();
    MonitorStatus status =
        new MonitorStatus(
            run.coverage().name(),
            run.misfit().isPresent() ? MonitorState.MODEL_NO_LONGER_FITS : MonitorState.MONITORING,
            run.misfit()
                .map(CheckResult.Misfit::reason)
                .orElse(
                    (run.windows() == 0
                            ? "There is no new data. The flags are those of earlier runs: "
                            : "Checked " + Text.roughly(run.seconds()) + " of data: ")
                        + CheckTable.summary(run)),
            run.coverage().ledger().end(),
            details.stream()
                .map(
                    each ->
                        new SensorStatus(
                            each.verdict(),
                            Optional.empty(),
                            false,
                            OptionalDouble.empty(),
                            OptionalDouble.empty()))
                .toList());
    List<String> notes = new ArrayList<>(Skipped.lines(run.coverage().skipped()));
    notes.addAll(run.warnings());
    run.reference().ifPresent(notes::add);
    Unwatched.warning(run.unwatched()).ifPresent(notes::add);
    return new ReportWriter.Report(
        title,
        run.clock().history().zone(),
        status,
        details,
        journal(drafts),
        model(run),
        run.groups().get(0).history().trends().structure(),
        timeline(run),
        run.events(),
        run.gainTolerance(),
        notes,
        Size.slowSigmas(Model.of(run.groups().stream().map(CheckResult::model).toList())));
  }

  private static List<JournalRecord> journal(List<ReportDraft> drafts) {
    List<JournalRecord> journal = new ArrayList<>();
    drafts.stream()
        .flatMap(draft -> draft.journal().stream())
        .sorted(Comparator.comparing(JournalRecord::time))
        .forEachOrdered(
            entry ->
                journal.add(
                    new JournalRecord(
                        journal.size() + 1L,
                        entry.time(),
                        entry.sensor(),
                        entry.event(),
                        entry.user(),
                        entry.detail())));
    return journal;
  }

  private static TrainingReport model(CheckRun run) {
    List<TrainingReport> reports =
        run.groups().stream().map(group -> group.model().report()).toList();
    Set<String> judged =
        run.sensors().stream().map(sensor -> sensor.verdict().sensor()).collect(Collectors.toSet());
    return new TrainingReport(
        reports.get(0).samples(),
        reports.get(0).modes(),
        reports.stream()
            .flatMap(report -> report.sensors().stream())
            .filter(fit -> judged.contains(fit.sensor()))
            .toList(),
        run.otherTags(),
        reports.stream().flatMap(report -> report.warnings().stream()).toList(),
        run.notLearnt());
  }

  /** A sensor is unknown at the times of which only other groups had data to judge. */
  private static Timeline timeline(CheckRun run) {
    List<Timeline> own =
        run.groups().stream()
            .map(
                group ->
                    group
                        .history()
                        .timeline(
                            group.judged().stream()
                                .map(sensor -> sensor.verdict().sensor())
                                .toList()))
            .toList();
    List<Span> judged = Spans.union(own.stream().flatMap(each -> each.judged().stream()));
    List<Timeline.Lane> lanes = new ArrayList<>();
    for (Timeline group : own) {
      List<Span> unjudged = Spans.without(judged, group.judged());
      group
          .lanes()
          .forEach(
              lane ->
                  lanes.add(
                      new Timeline.Lane(
                          lane.sensor(),
                          lane.faulty(),
                          lane.suspect(),
                          Spans.union(Stream.concat(lane.unknown().stream(), unjudged.stream())))));
    }
    return new Timeline(
        judged, Spans.union(own.stream().flatMap(each -> each.misfit().stream())), lanes);
  }
}
