package org.sensorsieve.recordings.channels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.time.BlockRecording;
import org.sensorsieve.recordings.time.Counting;
import org.sensorsieve.recordings.time.Epochs;
import org.sensorsieve.recordings.time.Joined;
import org.sensorsieve.recordings.time.RowGrid;
import org.sensorsieve.recordings.time.SampleBeat;
import org.sensorsieve.recordings.time.TimedRows;
import org.sensorsieve.recordings.time.Timing;

/** The channels of a file as one recording: chosen, put at their times and joined. */
public final class ChannelSet {
  /** The first block of timed rows is small, for often only the first times are wanted. */
  private static final int FIRST_ROWS = 8192;

  private final Input input;
  private final List<Channel> channels;
  private final Store store;
  private final Roles roles;
  private final boolean align;

  /** A sensor has one channel, or one for each run that the file holds. */
  private record Sensor(String name, List<Integer> runs) {
    int first() {
      return runs.get(0);
    }
  }

  private ChannelSet(Input input, List<Channel> channels, Store store, boolean align) {
    this.input = input;
    this.channels = channels;
    this.store = store;
    this.align = align;
    roles = new Roles(input, channels, store);
  }

  /** Opens channels that may start apart only if the user says so. */
  public static Recording open(Input input, List<Channel> channels, Store store)
      throws IOException {
    return open(input, channels, store, input.options().align());
  }

  public static Recording open(Input input, List<Channel> channels, Store store, boolean align)
      throws IOException {
    SizeLimits.checkWidth(input, channels.size(), "channels");
    return new ChannelSet(input.bySample(), channels, store, align).open();
  }

  private Recording open() throws IOException {
    if (roles.sensors().isEmpty()) {
      throw input.error("It has no channel of readings, only times, counters or text.");
    }
    List<Sensor> all = sensors();
    Map<Optional<Roles.Clock>, List<Sensor>> byClock = new LinkedHashMap<>();
    for (int picked : Selection.of(input, all.stream().map(Sensor::name).toList())) {
      Sensor sensor = all.get(picked);
      boolean own = input.options().ignoresTimes() || sensor.runs.size() > 1;
      byClock
          .computeIfAbsent(
              own ? Optional.empty() : roles.clockOf(sensor.first()), clock -> new ArrayList<>())
          .add(sensor);
    }
    List<Recording> parts = new ArrayList<>();
    for (Map.Entry<Optional<Roles.Clock>, List<Sensor>> part : byClock.entrySet()) {
      List<Sensor> own = part.getValue();
      Recording placed = part.getKey().isPresent() ? timed(own, part.getKey().get()) : even(own);
      parts.add(
          placed.described(
              own.stream().map(sensor -> channels.get(sensor.first()).unit()).toList(), List.of()));
    }
    return parts.size() == 1
        ? parts.get(0)
        : Joined.of(
            input, parts.stream().flatMap(part -> part.sensors().stream()).toList(), parts, align);
  }

  /**
   * Channels of one name are one sensor if they follow each other. Otherwise their groups name
   * them.
   */
  private List<Sensor> sensors() {
    Map<String, List<Integer>> byName =
        roles.sensors().stream().collect(Collectors.groupingBy(c -> channels.get(c).name()));
    Map<String, Boolean> continued = new HashMap<>();
    List<String> names = new ArrayList<>();
    List<List<Integer>> runs = new ArrayList<>();
    for (int c : roles.sensors()) {
      Channel channel = channels.get(c);
      List<Integer> namesakes = byName.getOrDefault(channel.name(), List.of());
      boolean one =
          !channel.name().isEmpty()
              && continued.computeIfAbsent(channel.name(), name -> followEachOther(namesakes));
      if (!one || namesakes.get(0) == c) {
        names.add(one || channel.name().isEmpty() ? channel.name() : channel.path());
        runs.add(one ? namesakes : List.of(c));
      }
    }
    List<String> unique = Selection.numbered(Selection.orNumbers(input, given(names)));
    return IntStream.range(0, unique.size())
        .mapToObj(s -> new Sensor(unique.get(s), runs.get(s)))
        .toList();
  }

  private List<String> given(List<String> own) {
    List<String> given = input.options().names();
    if (given.isEmpty()) {
      return own;
    }
    int surplus = given.size() - own.size();
    if (surplus != 0 && (surplus != 1 || channels.size() == own.size())) {
      throw input.error(
          "--names has " + given.size() + " names, but there are " + own.size() + " sensors.");
    }
    return given.subList(surplus, given.size());
  }

  private boolean followEachOther(List<Integer> runs) {
    return IntStream.range(1, runs.size())
        .allMatch(
            k -> {
              Channel before = channels.get(runs.get(k - 1));
              Channel next = channels.get(runs.get(k));
              return (next.start() - before.end()) * next.rate() > -0.5
                  && next.start() > before.start()
                  && next.rate() == before.rate()
                  && next.unit().equals(before.unit());
            });
  }

  /** Sensors whose samples are evenly spaced, but for pauses that the file states. */
  private Recording even(List<Sensor> sensors) throws IOException {
    boolean ignored = input.options().ignoresTimes();
    Channel first = channels.get(sensors.get(0).first());
    double rate = SampleBeat.settle(input, first.rate());
    List<Timing> timings = new ArrayList<>();
    for (Sensor sensor : sensors) {
      Channel channel = channels.get(sensor.first());
      boolean unstated = Double.isNaN(channel.rate()) || Double.isNaN(first.rate());
      if (unstated
          && !ignored
          && Math.abs(channel.length() - first.length()) > first.length() / 10) {
        throw input.error(
            Input.quote(sensor.name)
                + " has "
                + channel.length()
                + " samples and "
                + Input.quote(sensors.get(0).name)
                + " has "
                + first.length()
                + ", so their rates may differ. Pick sensors of one rate with --sensors, or "
                + RowGrid.DO_WITHOUT);
      }
      timings.add(
          new Timing(
              sensor.name,
              unstated ? rate : channel.rate() * rate / first.rate(),
              channel.start()));
    }
    double start = ignored ? first.start() : Timing.commonStart(input, timings, align);
    List<List<Placement>> placements =
        sensors.stream().map(sensor -> place(sensor, start, rate)).toList();
    long length =
        placements.stream().flatMap(List::stream).mapToLong(Placement::end).max().orElseThrow();
    double present =
        sensors.stream()
            .flatMap(sensor -> sensor.runs.stream())
            .mapToLong(c -> channels.get(c).length())
            .sum();
    if (!SizeLimits.gapFits((double) length * sensors.size() - present, present)) {
      throw input.error(
          "Its pauses are past the limit for gaps. Split it, or " + RowGrid.DO_WITHOUT);
    }
    return new BlockRecording(
        input,
        sensors.stream().map(Sensor::name).toList(),
        rate,
        Epochs.instant(start),
        length,
        new BlockFiller(input, channels, roles, store, placements, sensors.size()));
  }

  private List<Placement> place(Sensor sensor, double start, double rate) {
    List<Placement> placements = new ArrayList<>();
    long end = 0;
    for (int run : sensor.runs) {
      Channel channel = channels.get(run);
      // Starts less than a step apart are one, as Timing has it.
      double origin = placements.isEmpty() && !align ? channel.start() : start;
      Placement placement =
          input.options().ignoresTimes()
              ? Placement.unbroken(run, channel.length(), end)
              : Placement.of(
                  input,
                  run,
                  channel,
                  origin,
                  Double.isNaN(channel.rate()) ? rate : channel.rate());
      placements.add(placement);
      end = placement.end();
    }
    return placements;
  }

  /** Sensors that share a channel of times. */
  private Recording timed(List<Sensor> sensors, Roles.Clock clock) throws IOException {
    Channel times = channels.get(clock.channel());
    Channel first = channels.get(sensors.get(0).first());
    List<Integer> parts =
        Stream.concat(Stream.of(clock.channel()), clock.fields().columns().values().stream())
            .distinct()
            .toList();
    List<List<Placement>> series =
        Stream.concat(sensors.stream().map(Sensor::first), parts.stream())
            .map(c -> List.of(Placement.unbroken(c, channels.get(c).length(), 0)))
            .toList();
    BlockFiller gathering = new BlockFiller(input, channels, roles, store, series, sensors.size());
    if (first.rate() > 0) {
      Timing.refuseApart(
          input,
          sensors.stream()
              .map(s -> new Timing(s.name, first.rate(), channels.get(s.first()).start()))
              .toList());
    }
    Counting counting = counting(clock, first.rate());
    boolean fieldsAlone = clock.fields().uses(clock.channel());
    double origin = Epochs.isDate(first.start()) ? first.start() : 0;
    long length =
        Math.max(
            times.length(),
            sensors.stream().mapToLong(s -> channels.get(s.first()).length()).max().orElseThrow());
    TimedRows rows =
        listener -> {
          double[] row = new double[sensors.size()];
          long untimed = 0;
          for (long from = 0; from < length; ) {
            double[][] block =
                BlockRecording.blank(
                    series.size(),
                    (int)
                        Math.min(
                            length - from,
                            Math.min(
                                from == 0 ? FIRST_ROWS : length,
                                BlockRecording.BLOCK_VALUES / series.size())));
            gathering.fill(from, block);
            for (int i = 0; i < block[0].length; i++) {
              int at = i;
              double seconds =
                  (fieldsAlone ? 0 : counting.seconds(block[row.length][i]))
                      + (clock.fields().isEmpty()
                          ? 0
                          : clock.fields().seconds(c -> block[row.length + parts.indexOf(c)][at]));
              for (int s = 0; s < row.length; s++) {
                row[s] = block[s][i];
              }
              if (Double.isNaN(seconds)) {
                SizeLimits.checkIdle(input, from + i + 1, ++untimed, from + i - untimed);
                input.warn(
                    "untimed",
                    from + i + 1,
                    () -> "The sample has no time. Such samples count as missing.");
              } else {
                listener.row(
                    from + i + 1, Epochs.isDate(seconds) ? seconds : origin + seconds, row);
              }
            }
            from += block[0].length;
          }
        };
    return RowGrid.of(input, sensors.stream().map(Sensor::name).toList(), rows, counting.local());
  }

  private Counting counting(Roles.Clock clock, double statedRate) {
    Channel times = channels.get(clock.channel());
    double[] head = roles.head(clock.channel());
    if (times.role() == Channel.Role.UTC
        || times.role() == Channel.Role.LOCAL_TIME
        || clock.fields().uses(clock.channel())) {
      return new Counting(1, 0, times.role() != Channel.Role.UTC);
    }
    return clock.fields().isEmpty()
        ? Counting.of(
            input,
            new Counting.Evidence(
                roles.label(clock.channel()),
                1,
                List.of(times.name(), times.unit()),
                head,
                statedRate))
        : Counting.ofOne(head[0]);
  }
}
