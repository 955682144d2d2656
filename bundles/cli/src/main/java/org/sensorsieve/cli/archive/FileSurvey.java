package org.sensorsieve.cli.archive;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.cli.archive.DatedEntry.Dating;
import org.sensorsieve.cli.text.Console;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Logging;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader.Entry;

/** Opens each recording for a moment, and puts them in order of time. */
public final class FileSurvey {
  private static final int COUNTING_ROWS = 4096;

  private final List<DatedEntry> parts = new ArrayList<>();
  private final Consumer<Skipped> skipped;

  /** Ends a reading at its first sample. */
  private static final class FirstTime extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final Instant time;

    FirstTime(Instant time) {
      super(null, null, false, false);
      this.time = time;
    }
  }

  /**
   * Looks at the recordings.
   *
   * @param requirement throws {@link InputException} for one that is of no use
   * @param skipped hears of each that is unreadable or of no use
   */
  public FileSurvey(
      List<Entry> entries,
      Consumer<Recording> requirement,
      Consumer<Skipped> skipped,
      Console console) {
    this.skipped = skipped;
    Map<List<String>, List<String>> shared = new HashMap<>();
    console.begin();
    int done = 0;
    for (Entry entry : entries) {
      if (entries.size() > 1) {
        console.report("Putting the files in order", (double) done++ / entries.size());
      }
      // What a reader assumed is told when the samples are read, or here if it may explain a
      // refusal.
      List<String> warnings = new ArrayList<>();
      try {
        Recording recording = entry.open(warnings::add);
        requirement.accept(recording);
        Instant count = recording.began().orElseGet(() -> firstTime(recording));
        List<String> sensors = shared.computeIfAbsent(recording.sensors(), List::copyOf);
        Dating dating = DatedEntry.isDate(count) ? Dating.CONTENT : Dating.NONE;
        List<String> held = shared.computeIfAbsent(held(recording), List::copyOf);
        parts.add(new DatedEntry(entry, sensors, held, recording.rate(), count, count, dating));
      } catch (InputException problem) {
        warnings.forEach(warning -> console.sayOf(entry.name(), "Warning: " + warning));
        skipped.accept(Skipped.of(entry.name(), problem));
      }
    }
  }

  /** The readable recordings, in the order in which they were given. */
  public List<DatedEntry> asGiven() {
    return List.copyOf(parts);
  }

  /**
   * The recordings in order of time. Those whose content has no date get the one in their name. A
   * history has dates throughout or not at all, so what does not suit it is skipped.
   *
   * @param dated whether the history has dates, if it has begun
   */
  List<DatedEntry> inOrder(Optional<Boolean> dated, ZoneId zone) {
    List<DatedEntry> named = datedByName(zone);
    boolean withDates =
        dated.orElse(
            parts.stream().anyMatch(part -> part.dating() == Dating.CONTENT)
                || named.stream().noneMatch(part -> part.dating() == Dating.NONE));
    List<DatedEntry> placed = new ArrayList<>();
    for (DatedEntry part : withDates ? named : parts) {
      if ((part.dating() != Dating.NONE) == withDates) {
        placed.add(part);
      } else {
        String reason =
            withDates
                ? " has no date, and the others have. Put one in its name, as in 2024-03-14T10-00."
                : " has dates, and the files checked before had none. Give it another --state.";
        skipped.accept(new Skipped(part.name(), part.name() + reason));
      }
    }
    placed.sort(Comparator.comparing(DatedEntry::name, Inputs.byName()));
    List<DatedEntry> byTime =
        placed.stream().sorted(Comparator.comparing(DatedEntry::start)).toList();
    return withDates || byTime.equals(placed) || shareOneCount(byTime) ? byTime : placed;
  }

  /**
   * Where some names of a day lack a time, as 0060 does, the others' digits are a serial number
   * too.
   */
  private List<DatedEntry> datedByName(ZoneId zone) {
    Function<DatedEntry, Optional<NameDates.Named>> date =
        part ->
            part.dating() == Dating.CONTENT ? Optional.empty() : NameDates.of(part.name(), zone);
    Set<LocalDate> untimed =
        parts.stream()
            .flatMap(part -> date.apply(part).stream())
            .filter(named -> named.time().isEmpty())
            .map(NameDates.Named::day)
            .collect(Collectors.toSet());
    return parts.stream()
        .map(
            part ->
                date.apply(part)
                    .map(
                        named ->
                            part.namedAt(untimed.contains(named.day()) ? named.dayAlone() : named))
                    .orElse(part))
        .toList();
  }

  /** Whether the times run on from file to file: each begins after the middle of the one before. */
  private static boolean shareOneCount(List<DatedEntry> byTime) {
    for (int i = 1; i < byTime.size(); i++) {
      DatedEntry before = byTime.get(i - 1);
      long[] rows = {0};
      try {
        before
            .entry()
            .open(warning -> {})
            .read(COUNTING_ROWS, window -> rows[0] += window.length());
      } catch (InputException toldWhenItIsChecked) {
        continue;
      }
      if (Duration.between(before.start(), byTime.get(i).start()).toMillis() / 1e3
          < rows[0] / before.rate() / 2) {
        return false;
      }
    }
    return true;
  }

  private static List<String> held(Recording recording) {
    List<Logging> logging = recording.logging();
    return IntStream.range(0, logging.size())
        .filter(s -> logging.get(s).style().stands())
        .mapToObj(recording.sensors()::get)
        .toList();
  }

  private static Instant firstTime(Recording recording) {
    try {
      recording.read(
          1,
          window -> {
            throw new FirstTime(window.start());
          });
      return Instant.EPOCH;
    } catch (FirstTime first) {
      return first.time;
    }
  }
}
