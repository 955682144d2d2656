package org.sensorsieve.recordings;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.signal.Resampler;

/** An NI TDMS file: each numeric channel is a sensor. */
final class TdmsFile {
  private static final int TIMES_SAMPLED = 4096;
  private static final double LATEST_START = 2.5e11;

  private TdmsFile() {}

  static boolean recognises(byte[] head) {
    return new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1)
        .equals("TDSm");
  }

  static Recording open(Input input) throws IOException {
    List<TdmsObject> objects;
    try (TdmsScanner scanner = new TdmsScanner(input)) {
      objects =
          scanner.scan(run -> {}).stream()
              .filter(o -> o.samples > 0 && o.parts().size() == 2)
              .toList();
    }
    List<TdmsObject> channels =
        objects.stream()
            .filter(o -> o.type().filter(TdmsType::isReading).isPresent() && !isTime(o))
            .toList();
    if (channels.isEmpty()) {
      throw input.error("It is a TDMS file without numeric channels.");
    }
    List<String> all = names(channels);
    int[] picked = Selection.of(input, all);
    List<TdmsObject> read = Arrays.stream(picked).mapToObj(channels::get).toList();
    TdmsObject first = read.get(0);
    for (TdmsObject channel : input.options().ignoresTimes() ? List.<TdmsObject>of() : read) {
      double step = first.number("wf_increment", 1);
      if (!Resampler.sameRate(channel.number("wf_increment", 1), step)
          || Math.abs(start(channel) - start(first)) > step) {
        throw input.error(
            Input.quote(channel.path)
                + " has another rate or start than "
                + Input.quote(first.path)
                + ". Pick channels of one measurement with --sensors, or give --time-column none with --rate.");
      }
    }
    long length = read.stream().mapToLong(channel -> channel.samples).max().orElseThrow();
    Optional<TdmsObject> clock =
        objects.stream()
            .filter(
                o ->
                    isTime(o)
                        && o.samples == length
                        && o.parts().get(0).equals(first.parts().get(0)))
            .findFirst();
    double rate = Cadence.roundest(1 / first.number("wf_increment", Double.NaN), 1e-7);
    // LabVIEW writes a step of 1 where it was given none.
    if (clock.isPresent() && (Double.isNaN(rate) || rate == 1) && !input.options().ignoresTimes()) {
      rate = clockRate(input, clock.get());
    }
    List<DoubleUnaryOperator> scalings =
        read.stream().map(channel -> channel.scaling(input)).toList();
    return new BlockRecording(
        input,
        Selection.names(all, picked),
        Cadence.settle(input, Cadence.isPlausible(rate) ? rate : Double.NaN),
        TimeColumn.instant(start(first)),
        length,
        (from, block) -> fill(input, read, scalings, from, block));
  }

  private static boolean isTime(TdmsObject channel) {
    return channel.type().equals(Optional.of(TdmsType.TIME))
        || ColumnNames.isTime(channel.parts().get(1));
  }

  private static double start(TdmsObject channel) {
    double start = channel.number("wf_start_time", 0);
    return start > 0 && start < LATEST_START ? start : 0;
  }

  /** The channels' own names, with their groups' where they repeat. */
  private static List<String> names(List<TdmsObject> channels) {
    Map<String, Long> counts =
        channels.stream()
            .collect(Collectors.groupingBy(c -> c.parts().get(1), Collectors.counting()));
    return Selection.numbered(
        channels.stream()
            .map(TdmsObject::parts)
            .map(
                parts ->
                    counts.getOrDefault(parts.get(1), 0L) > 1
                        ? String.join("/", parts)
                        : parts.get(1))
            .toList());
  }

  /** The rate of a channel of times, which must run from first to last without a gap. */
  private static double clockRate(Input input, TdmsObject clock) throws IOException {
    double unit =
        input.options().timeUnit().orElse(TimeUnits.seconds(clock.parts().get(1)).orElse(1));
    List<DoubleUnaryOperator> seconds = List.of(time -> time * unit);
    double[][] head = new double[1][(int) Math.min(TIMES_SAMPLED, clock.samples)];
    double[][] last = new double[1][1];
    fill(input, List.of(clock), seconds, 0, head);
    fill(input, List.of(clock), seconds, clock.samples - 1, last);
    return Cadence.of(head[0])
        .filter(
            c ->
                Math.abs((last[0][0] - head[0][0]) * c.rate() - (clock.samples - 1))
                    <= c.slack() + 1e-4 * clock.samples)
        .orElseThrow(
            () ->
                input.error(
                    "The times in "
                        + Input.quote(clock.path)
                        + " are uneven or have gaps. Export it as CSV, or give --time-column none with --rate."))
        .rate();
  }

  private static void fill(
      Input input,
      List<TdmsObject> read,
      List<DoubleUnaryOperator> scalings,
      long from,
      double[][] block)
      throws IOException {
    Map<String, Integer> places = new HashMap<>();
    read.forEach(channel -> places.put(channel.path, places.size()));
    try (TdmsScanner scanner = new TdmsScanner(input)) {
      scanner.scan(
          run -> {
            Integer place = places.get(run.object().path);
            if (place != null) {
              scanner.copy(run, from, block[place], scalings.get(place));
            }
          });
    }
  }
}
