package org.sensorsieve.cli.archive;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.align.Cut;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.RecordingReader.Entry;
import org.sensorsieve.core.model.KnownCauses;
import org.sensorsieve.core.model.Model;

/** Recordings as one history, in a model's windows. Only one of them is open at a time. */
public final class RecordingHistory {
  /**
   * A stretch of the history.
   *
   * @param temperature NaN if it is not known
   */
  public record Piece(Cut cut, double temperature) {}

  /**
   * What a reading came to.
   *
   * @param name what to call the data
   * @param read the recordings that gave data to judge
   * @param known those that an earlier run had read
   * @param overlap the seconds that were left out because an earlier recording had them
   */
  public record Coverage(
      String name, int read, int known, List<Skipped> skipped, double overlap, FileLedger ledger) {
    public Coverage {
      skipped = List.copyOf(skipped);
    }
  }

  /**
   * What a reading needs.
   *
   * @param alone whether one recording is all there is, so that a fault in it is the user's to mend
   * @param lastNamed the latest date in the name of a recording that an earlier run read
   */
  record Plan(
      Model model,
      List<DatedEntry> parts,
      Temperatures temperatures,
      FileLedger before,
      Standing standing,
      boolean alone,
      boolean picked,
      Instant lastNamed) {}

  private final Plan plan;
  private final Console console;
  private final List<Skipped> unusable;
  private final int known;
  private final Optional<ZoneId> zone;

  /**
   * Finds the recordings and their order.
   *
   * @param mixed whether the files hold other groups of tags beside this model's
   * @param temperature the columns that tell it, or none
   * @param before what earlier runs have read, if the history is kept between runs
   */
  public RecordingHistory(
      Inputs inputs,
      FileOptions files,
      Model model,
      boolean mixed,
      Optional<String> temperature,
      Optional<FileLedger> before,
      Console console) {
    this.console = console;
    FileLedger ledger = before.orElse(FileLedger.EMPTY);
    List<Entry> all =
        files.find(inputs.files(), Wanted.by(model, mixed).at(model.kind(), model.rate()));
    List<Entry> fresh = all.stream().filter(entry -> !ledger.has(entry)).toList();
    known = all.size() - fresh.size();
    boolean alone = all.size() == 1 && ledger.end().isEmpty();
    unusable = new ArrayList<>(inputs.closed());
    FileSurvey survey =
        new FileSurvey(
            fresh,
            recording ->
                ModelMatch.require(recording, model, !alone || mixed || files.picksSensors()),
            unusable::add,
            console);
    List<DatedEntry> parts =
        alone && before.isEmpty()
            ? survey.asGiven()
            : survey.inOrder(ledger.end().map(DatedEntry::isDate), files.zone());
    zone =
        files
            .givenZone()
            .or(
                () ->
                    parts.stream()
                        .reduce((earlier, later) -> later)
                        .map(last -> last.entry().offset().orElse(ZoneOffset.UTC)));
    Instant lastNamed =
        ledger.lines().stream()
            .flatMap(line -> NameDates.of(line.stamp().key(), files.zone()).stream())
            .map(named -> named.instant(Instant.EPOCH))
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN);
    plan =
        new Plan(
            model,
            parts,
            files.temperatures(
                inputs.files(),
                temperature.filter(columns -> model.kind() == ModelKind.VIBRATION),
                model.rate()),
            ledger,
            ledger.standing().without(files.picksSensors() ? unpicked(model, parts) : List.of()),
            alone,
            files.picksSensors(),
            lastNamed);
  }

  /**
   * The zone in which its owner reads times: that of {@code --zone}, or else the one that the
   * latest recording is written in. Empty if there is neither.
   */
  public Optional<ZoneId> zone() {
    return zone;
  }

  /** The sensors that no recording gives. Their silence is the user's choice, and no fault. */
  private static List<String> unpicked(Model model, List<DatedEntry> parts) {
    List<String> unpicked = new ArrayList<>(model.sensors());
    unpicked.removeAll(KnownCauses.of(model));
    parts.stream()
        .map(DatedEntry::sensors)
        .distinct()
        .forEach(columns -> unpicked.retainAll(ModelMatch.missing(model.sensors(), columns)));
    return unpicked;
  }

  /**
   * Reads it all, and tells of what is skipped or assumed.
   *
   * @throws InputException if a history that has not begun gets nothing to judge
   */
  public Coverage read(Consumer<Piece> consumer) {
    ArchivePass reading = new ArchivePass(plan, console, "Checking", true);
    unusable.forEach(reading::skip);
    reading.read(consumer);
    return reading.coverage(known);
  }

  /** Reads the same again, without the warnings. */
  public void readAgain(String purpose, Consumer<Piece> consumer) {
    new ArchivePass(plan, console, purpose, false).read(consumer);
  }
}
