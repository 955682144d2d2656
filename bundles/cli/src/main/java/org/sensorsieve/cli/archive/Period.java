package org.sensorsieve.cli.archive;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.ChangedRecording;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader.Entry;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;
import picocli.CommandLine.Option;

/** The options that limit a command to a part of the recordings. */
public final class Period {
  private static final Pattern COUNT = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(s|min|h|d)?");
  private static final Map<String, Integer> SECONDS =
      Map.of("s", 1, "min", 60, "h", 3600, "d", 86_400);

  /** A day, then perhaps a time, then perhaps an offset. */
  private static final DateTimeFormatter DATE =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .optionalStart()
          .appendLiteral('T')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .optionalStart()
          .appendOffsetId()
          .toFormatter(Locale.ROOT);

  private static final int PIECE = 4096;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Use the data from this time on: 2024-03-01, 2024-03-01T08:00, or 90min in files without dates.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Use the data before this time.")
  private @Nullable String to;

  /**
   * Whether each entry reaches into the period; a command looks for its recordings several times.
   */
  private final Map<String, Boolean> inside = new ConcurrentHashMap<>();

  /** Ends a reading. */
  private static final class Done extends RuntimeException {
    private static final long serialVersionUID = 1;

    Done() {
      super(null, null, false, false);
    }
  }

  public boolean isGiven() {
    return from != null || to != null;
  }

  /** Those that reach into the period, cut to it. */
  List<Entry> within(List<Entry> entries, ZoneId zone) {
    if (!isGiven()) {
      return entries;
    }
    Optional<Instant> first = Optional.ofNullable(from).map(text -> parse("--from", text, zone));
    Optional<Instant> last = Optional.ofNullable(to).map(text -> parse("--to", text, zone));
    if (first.isPresent() && last.isPresent() && !first.get().isBefore(last.get())) {
      throw new InputException("--from " + from + " is not before --to " + to + ".");
    }
    List<Entry> kept =
        entries.stream()
            .<Entry>map(entry -> new Clipped(entry, first, last, zone))
            .filter(entry -> inside.computeIfAbsent(entry.name(), name -> hasRows(entry)))
            .toList();
    if (kept.isEmpty()) {
      throw new InputException(
          "No data lies"
              + (from == null ? "" : " after " + from)
              + (from == null || to == null ? "" : " and")
              + (to == null ? "" : " before " + to)
              + ".");
    }
    return kept;
  }

  private static boolean hasRows(Entry entry) {
    try {
      for (Recording part : entry.openByRate(toldLater -> {})) {
        part.read(
            1,
            rows -> {
              throw new Done();
            });
      }
      return false;
    } catch (Done | InputException toldWhenItIsRead) {
      return true;
    }
  }

  private static Instant parse(String option, String text, ZoneId zone) {
    Matcher count = COUNT.matcher(text.strip());
    try {
      if (count.matches() && !text.strip().matches("(19|20)\\d{6}")) {
        return Times.after(
            Instant.EPOCH,
            Double.parseDouble(count.group(1))
                * SECONDS.getOrDefault(Objects.requireNonNullElse(count.group(2), "s"), 1));
      }
      TemporalAccessor date =
          DATE.parseBest(
              text.strip().replace(' ', 'T'),
              OffsetDateTime::from,
              LocalDateTime::from,
              LocalDate::from);
      return date instanceof OffsetDateTime exact
          ? exact.toInstant()
          : (date instanceof LocalDate day ? day.atStartOfDay() : (LocalDateTime) date)
              .atZone(zone)
              .toInstant();
    } catch (DateTimeException problem) {
      throw new InputException(
          option
              + " must be such as 2024-03-01, 2024-03-01T08:00, or 90min in files without dates, not "
              + text
              + ".",
          problem);
    }
  }

  private record Clipped(Entry whole, Optional<Instant> from, Optional<Instant> to, ZoneId zone)
      implements Entry {
    @Override
    public String name() {
      return whole.name();
    }

    @Override
    public List<Path> files() {
      return whole.files();
    }

    @Override
    public long bytes() {
      return whole.bytes();
    }

    @Override
    public Recording open(Consumer<String> warnings) {
      return cut(whole.open(warnings));
    }

    @Override
    public List<Recording> openByRate(Consumer<String> warnings) {
      return whole.openByRate(warnings).stream().map(this::cut).toList();
    }

    private Recording cut(Recording recording) {
      return new ChangedRecording(
          recording,
          (rows, consumer) -> {
            WindowCutter cutter =
                new WindowCutter(recording.sensors().size(), recording.rate(), rows, consumer);
            List<Instant> starts = new ArrayList<>();
            recording.read(
                Math.max(rows, PIECE),
                window -> {
                  if (starts.isEmpty()) {
                    starts.add(window.start());
                  }
                  int begin = from.map(time -> row(own(time, starts.get(0)), window)).orElse(0);
                  int end =
                      to.map(time -> row(own(time, starts.get(0)), window)).orElse(window.length());
                  if (begin < end) {
                    cutter.add(window.slice(begin, end));
                  }
                });
            cutter.finish();
          });
    }

    /**
     * A time by the recording's own count. If only its name has a date, that is of its first
     * sample.
     */
    private Instant own(Instant time, Instant first) {
      if (DatedEntry.isDate(time) == DatedEntry.isDate(first)) {
        return time;
      } else if (DatedEntry.isDate(first)) {
        throw new InputException(
            name() + " has dates. Give --from and --to as dates too, such as 2024-03-01.");
      }
      return NameDates.of(name(), zone)
          .map(named -> first.plus(Duration.between(named.instant(first), time)))
          .orElseThrow(
              () ->
                  new InputException(
                      name()
                          + " has no dates. Give --from and --to in its own times, such as 90min."));
    }

    private static int row(Instant time, Window window) {
      // Rates are rounded, so a row at the very time may lie a trace before it.
      return (int)
          Math.max(
              0,
              Math.min(
                  window.length(),
                  Math.ceil(Times.seconds(window.start(), time) * window.rate() - 1e-3)));
    }
  }
}
