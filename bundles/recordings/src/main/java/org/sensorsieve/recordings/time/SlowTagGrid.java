package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.Extent;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.Logging;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.time.LevelSurvey.Tag;

/**
 * Slow tags that are logged on change, at rates of their own or with uneven stamps, on one grid.
 */
public final class SlowTagGrid {
  /**
   * Seconds. Tags that are logged more often are taken for vibration, of which no sample may be
   * made up.
   */
  public static final double SHORTEST_STEP = 0.4;

  /** Tags whose steps differ by more are read apart, where the caller allows that. */
  public static final int APART = 4;

  /** So many readings for each row are more than jitter explains. */
  private static final double CROWDED = 1.5;

  /** Nanoseconds: no grid of them reaches past the year 2200. */
  static final long LATEST = 7_258_118_400_000_000_000L;

  private static final int PIECE = 4096;

  private SlowTagGrid() {}

  /**
   * The readings as levels. Empty if they are not slow, or are so even that nothing needs holding.
   *
   * @throws MixedRates if the caller takes rates apart, and there are several
   */
  public static Optional<Recording> of(
      Input input, List<String> sensors, Scattered.Readings readings) throws IOException {
    return of(input, sensors, readings, false, Double.NaN);
  }

  /**
   * The step is that of the rows which hold the readings, in seconds, or NaN if each has a row of
   * its own.
   */
  private static Optional<Recording> of(
      Input input, List<String> sensors, Scattered.Readings readings, boolean ordered, double step)
      throws IOException {
    List<Tag> tags = LevelSurvey.of(sensors.size(), readings);
    List<Cadence> cadences = tags.stream().flatMap(tag -> tag.cadence.stream()).toList();
    OptionalDouble wanted = input.options().group().levels();
    if (tags.stream().allMatch(tag -> tag.count == 0)
        || (cadences.isEmpty() && wanted.isEmpty() && input.options().group().except().isEmpty())
        || tags.stream().anyMatch(tag -> tag.clashing || (ordered && !tag.ascending))) {
      return Optional.empty();
    }
    if (input.options().group().byRate()) {
      refuseMixed(input, sensors, tags);
    }
    Cadence grid = grid(input, cadences);
    // Even readings go onto a rate that the user gives as those of any other file do.
    Cadence even =
        input.options().rate().isEmpty() || cadences.isEmpty() ? grid : Cadence.common(cadences);
    boolean forLevels = wanted.isPresent() || cadences.isEmpty();
    boolean slow = forLevels || (isSlow(grid) && cadences.stream().allMatch(SlowTagGrid::isSlow));
    boolean blankBetween = CROWDED * step * even.rate() < 1;
    boolean plain =
        !blankBetween
            && tags.stream()
                .allMatch(
                    tag ->
                        tag.count == 0 || tag.isOn(even) || (tag.cadence.isEmpty() && !forLevels));
    Extent extent = new Extent();
    tags.forEach(tag -> extent.addAll(tag.extent));
    Extent.Span span = extent.span(grid.step() / 1e9, OrderedRows.now());
    boolean fits = Math.max(-span.first(), span.last()) <= LATEST / 1e9;
    return !slow || plain || !fits
        ? Optional.empty()
        : Optional.of(open(input, sensors, tags, grid, span, readings));
  }

  /**
   * The same of rows so many seconds apart, in which a blank cell is no reading.
   *
   * @param ordered whether rows out of order are a fault of the file, which the plain reading names
   */
  static Optional<Recording> ofRows(
      Input input, List<String> sensors, TimedRows rows, boolean ordered, double step)
      throws IOException {
    return of(
        input,
        sensors,
        listener ->
            rows.scan(
                (line, seconds, values) -> {
                  for (int s = 0; s < values.length; s++) {
                    if (!Double.isNaN(values[s])) {
                      listener.reading(line, s, seconds, values[s]);
                    }
                  }
                }),
        ordered,
        step);
  }

  /** Recordings of different rates side by side, if they can be. */
  public static Optional<Recording> of(Input input, List<Recording> parts) throws IOException {
    Scattered.Readings readings =
        listener -> {
          int before = 0;
          for (Recording part : parts) {
            int first = before;
            part.read(PIECE, window -> tell(window, first, listener));
            before += part.sensors().size();
          }
        };
    List<String> sensors = parts.stream().flatMap(part -> part.sensors().stream()).toList();
    // No grid of the parts' own is common to them, so their rows count as endlessly fine.
    return of(input, sensors, readings, false, 0)
        .map(joined -> joined.described(Joined.units(parts), List.of()));
  }

  private static void tell(Window window, int first, Scattered.Listener listener) {
    for (int i = 0; i < window.length(); i++) {
      double seconds = Epochs.seconds(window.time(i));
      for (int s = 0; s < window.sensors(); s++) {
        if (!Double.isNaN(window.value(s, i))) {
          listener.reading(i + 1L, first + s, seconds, window.value(s, i));
        }
      }
    }
  }

  private static boolean isSlow(Cadence cadence) {
    return cadence.step() >= SHORTEST_STEP * 1e9;
  }

  /** The fastest tags go together, up to the first leap in the steps. */
  private static void refuseMixed(Input input, List<String> sensors, List<Tag> tags) {
    long[] steps =
        tags.stream()
            .flatMap(tag -> tag.cadence.stream())
            .mapToLong(Cadence::step)
            .sorted()
            .toArray();
    int last = 0;
    while (last + 1 < steps.length && steps[last + 1] <= APART * steps[last]) {
      last++;
    }
    long longest = steps.length == 0 ? Long.MAX_VALUE : steps[last];
    boolean fast = longest < SHORTEST_STEP * 1e9;
    List<String> alike =
        IntStream.range(0, tags.size())
            .filter(s -> tags.get(s).cadence.map(own -> own.step() <= longest).orElse(!fast))
            .mapToObj(sensors::get)
            .toList();
    if (alike.size() < sensors.size()) {
      throw new MixedRates(
          input.error("Its tags have several rates. Pick those of one rate with --sensors."),
          alike);
    }
  }

  /**
   * The user's; else that of the tags, but no coarser than the caller's if some tag can fill that.
   */
  private static Cadence grid(Input input, List<Cadence> cadences) {
    OptionalDouble wanted = input.options().group().levels();
    long asked = Math.round(1e9 / wanted.orElse(1));
    Cadence own = cadences.isEmpty() ? new Cadence(asked, 0, true) : Cadence.common(cadences);
    // Tags that skip values seem slower than the scan that they share with the others.
    Optional<Cadence> scan =
        cadences.stream()
            .filter(tag -> !tag.onChange())
            .sorted(Comparator.comparingLong(Cadence::step))
            .skip(ZoneTests.SMALLEST_POOL - 1)
            .findFirst();
    own = scan.isPresent() && scan.get().step() < own.step() ? scan.get() : own;
    long step = own.step();
    if (input.options().rate().isPresent()) {
      step = Math.max(1, Math.round(1e9 / input.options().rate().getAsDouble()));
    } else if (wanted.isPresent()
        && cadences.stream().anyMatch(tag -> tag.onChange() || tag.step() <= asked)) {
      step = Math.min(step, asked);
    }
    return new Cadence(step, Math.floorMod(own.phase(), step), own.onChange());
  }

  private static Recording open(
      Input input,
      List<String> sensors,
      List<Tag> tags,
      Cadence grid,
      Extent.Span span,
      Scattered.Readings readings) {
    long first = LevelSurvey.nanos(span.first());
    long last = LevelSurvey.nanos(span.last());
    LevelGrid whole = new LevelGrid(0, grid, first);
    long length = whole.rowsThrough(last + grid.step() / 2);
    double present = tags.stream().mapToLong(tag -> tag.count).sum();
    if (length < 1 || !SizeLimits.gapFits((double) length * sensors.size() - present, present)) {
      throw input.error(
          "Its times span "
              + Durations.inWords(((double) last - first) / 1e9)
              + ", which is past the limit for gaps at "
              + Durations.rate(grid.rate())
              + ". Mend the times, split the file, or give a lower --rate.");
    }
    List<String> onChange =
        names(sensors, tags, tag -> tag.cadence.filter(Cadence::onChange).isPresent());
    if (!onChange.isEmpty()) {
      input.warn(
          "Taken as logged on change, so that each value stands until the next: "
              + SensorNames.some(onChange)
              + ".");
    }
    List<String> crowded = names(sensors, tags, tag -> tag.count > CROWDED * length);
    if (!crowded.isEmpty()) {
      input.warn(
          "At "
              + Durations.rate(grid.rate())
              + ", only the reading nearest to each row is used of "
              + SensorNames.some(crowded)
              + ". To use more, give a higher --rate.");
    }
    // Too few stamps to tell are those of a tag that seldom changes.
    List<Long> holds =
        tags.stream().map(tag -> tag.cadence.map(Cadence::hold).orElse(LevelGrid.FOREVER)).toList();
    boolean ascending = tags.stream().allMatch(tag -> tag.ascending);
    List<Logging> logging =
        tags.stream().map(tag -> tag.logging(whole.head(), grid.step(), length)).toList();
    return new BlockRecording(
            input,
            sensors,
            grid.rate(),
            Instant.EPOCH.plusNanos(whole.head()),
            length,
            new LevelFiller(
                input,
                sensors,
                grid,
                whole.head(),
                span,
                tags.stream().flatMap(tag -> tag.cadence.stream()).toList(),
                holds,
                logging,
                ascending,
                readings))
        .logged(logging);
  }

  private static List<String> names(List<String> sensors, List<Tag> tags, Predicate<Tag> chosen) {
    return IntStream.range(0, tags.size())
        .filter(s -> chosen.test(tags.get(s)))
        .mapToObj(sensors::get)
        .toList();
  }
}
