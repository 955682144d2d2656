package org.sensorsieve.cli.history;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.cli.archive.RecordingHistory;
import org.sensorsieve.cli.archive.Unwatched;
import org.sensorsieve.cli.text.Text;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.TrainingReport;

/**
 * What a run found in all of a model's groups of tags.
 *
 * @param groups in the model's order
 * @param unwatched the columns that the model has never seen
 * @param learnt whether the model was learnt from the same data
 */
public record CheckRun(List<CheckResult> groups, List<String> unwatched, boolean learnt) {
  public CheckRun {
    unwatched = List.copyOf(unwatched);
    groups = List.copyOf(groups);
  }

  /** Those that are judged, group by group. */
  public List<SensorResult> sensors() {
    return groups.stream().flatMap(group -> group.judged().stream()).toList();
  }

  /** The inputs, and what training left out, each with the reason. */
  public List<TrainingReport.LeftOut> otherTags() {
    Map<String, TrainingReport.LeftOut> tags = new LinkedHashMap<>();
    for (CheckResult group : groups) {
      KnownCauses.of(group.model())
          .forEach(
              name -> tags.put(name, new TrainingReport.LeftOut(name, "an input, taken on trust")));
      group.model().report().leftOut().forEach(tag -> tags.putIfAbsent(tag.sensor(), tag));
    }
    unwatched.forEach(name -> tags.put(name, new TrainingReport.LeftOut(name, Unwatched.REASON)));
    return List.copyOf(tags.values());
  }

  /** The spans that training left out, in all groups. */
  public List<TrainingReport.BadSpan> notLearnt() {
    return groups.stream().flatMap(group -> group.model().report().badSpans().stream()).toList();
  }

  /** What a run without a model compared the sensors with. */
  public Optional<String> reference() {
    String learntFrom =
        groups.stream()
            .map(CheckResult::model)
            .map(
                model ->
                    Text.length(model.report().samples() / model.rate(), model)
                        + " of it at "
                        + Text.hertz(model.rate()))
            .collect(Collectors.joining(" and "));
    return Optional.of(
            "The reference is the data itself: "
                + learntFrom
                + (notLearnt().isEmpty()
                    ? ""
                    : ", without "
                        + Text.count(notLearnt().size(), "span")
                        + " in which a sensor was wrong")
                + ". An error that a sensor has throughout cannot be seen this way.")
        .filter(unused -> learnt);
  }

  /** The group whose history begins first, from which all times count. */
  public CheckResult clock() {
    return Collections.min(
        groups, Comparator.comparing(group -> group.origin().orElse(Instant.MAX)));
  }

  /** That of the group that read most, with the files that any skipped. */
  public RecordingHistory.Coverage coverage() {
    List<RecordingHistory.Coverage> all = groups.stream().map(CheckResult::coverage).toList();
    RecordingHistory.Coverage most =
        Collections.max(
            all,
            Comparator.comparingInt(RecordingHistory.Coverage::read)
                .thenComparingInt(RecordingHistory.Coverage::known));
    return new RecordingHistory.Coverage(
        most.name(),
        most.read(),
        most.known(),
        all.stream().flatMap(each -> each.skipped().stream()).distinct().toList(),
        most.overlap(),
        most.ledger());
  }

  /** The earliest. */
  public Optional<CheckResult.Misfit> misfit() {
    return groups.stream()
        .flatMap(group -> group.misfit().stream())
        .min(Comparator.comparing(CheckResult.Misfit::since));
  }

  public List<Diagnosis.CommonFault> events() {
    return groups.stream().flatMap(group -> group.events().stream()).toList();
  }

  /** That of the first group, which is the one that vibrates if any does. */
  public Structure structure() {
    return groups.get(0).structure();
  }

  public double gainTolerance() {
    return groups.get(0).gainTolerance();
  }

  public int windows() {
    return groups.stream().mapToInt(CheckResult::windows).sum();
  }

  public long tests() {
    return groups.stream().mapToLong(CheckResult::tests).sum();
  }

  /** The most data that one group judged. */
  public double seconds() {
    return groups.stream().mapToDouble(CheckResult::seconds).max().orElseThrow();
  }

  public long count(Status status) {
    return groups.stream().mapToLong(group -> group.count(status)).sum();
  }

  public List<String> warnings() {
    return groups.stream()
        .flatMap(
            group ->
                group.warnings().stream()
                    .map(
                        warning ->
                            groups.size() == 1
                                ? warning
                                : "At " + Text.hertz(group.model().rate()) + ": " + warning))
        .toList();
  }
}
