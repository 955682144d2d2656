package org.sensorsieve.recordings.channels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.input.Selection;
import org.sensorsieve.recordings.time.BlockRecording;
import org.sensorsieve.recordings.time.TimeFields;
import org.sensorsieve.recordings.time.TimeLooks;

/** Tells which of a file's channels are sensors, which hold times, and which qualities. */
final class Roles {
  private static final int HEAD = 4096;
  private static final int FEWEST_HEAD = 64;
  private static final int HEAD_VALUES = 1 << 19;

  private final Input input;
  private final List<Channel> channels;
  private final List<String> names;
  private final Store store;
  private final List<Integer> sensors = new ArrayList<>();
  private final List<Clock> clocks = new ArrayList<>();
  private final List<Quality.Column> qualities;
  private double[][] heads = new double[0][];

  /**
   * The channels that make up one series of times.
   *
   * @param channel the counts, or the first field if the fields are all there is
   */
  record Clock(int channel, TimeFields fields) {}

  Roles(Input input, List<Channel> channels, Store store) {
    this.input = input;
    this.channels = channels;
    this.store = store;
    names = channels.stream().map(Channel::name).toList();
    Predicate<String> asked = input.options().askedFor();
    qualities =
        new ArrayList<>(
            Quality.among(names, c -> !asked.test(names.get(c)) && Quality.areCodes(head(c))));
    qualities.replaceAll(
        column ->
            new Quality.Column(
                column.index(),
                channels.get(column.index()).qualifies().orElse(column.owner()),
                column.word()));
    qualities.removeIf(column -> column.isDoubtful() && input.options().goodQuality().isEmpty());
    Set<Integer> used = new HashSet<>();
    qualities.forEach(column -> used.add(column.index()));
    findClocks(used, asked);
    List<String> counters = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      String name = names.get(c);
      if (used.contains(c) || channels.get(c).role() != Channel.Role.NUMBERS) {
        continue;
      }
      boolean suspect =
          ColumnNames.isCounter(name)
              || (name.isEmpty()
                  && (c == 0
                      || channels.get(c - 1).role() != Channel.Role.NUMBERS
                      || used.contains(c - 1)));
      if (suspect && !asked.test(name) && TimeLooks.isCounter(name, head(c))) {
        counters.add(label(c));
      } else {
        sensors.add(c);
      }
    }
    if (!counters.isEmpty() && input.options().expected().isEmpty()) {
      input.warn("Counters are not sensors: " + SensorNames.some(counters) + ".");
    }
  }

  private void findClocks(Set<Integer> used, Predicate<String> asked) {
    String stated = input.options().timeColumn();
    if (!stated.isEmpty() && !input.options().ignoresTimes()) {
      clocks.add(
          new Clock(Selection.column(input, names, "--time-column", stated), TimeFields.NONE));
    }
    boolean chosen = !clocks.isEmpty();
    TimeFields fields = chosen ? TimeFields.NONE : TimeFields.of(names, this::head, new double[0]);
    if (!fields.isEmpty()) {
      clocks.add(new Clock(Collections.min(fields.columns().values()), fields));
    }
    used.addAll(fields.columns().values());
    for (int c = 0; c < channels.size(); c++) {
      if (!used.contains(c) && !asked.test(names.get(c)) && isTime(c)) {
        Clock clock =
            new Clock(
                c,
                head(c).length == 0 ? TimeFields.NONE : TimeFields.ofSeconds(names, this::head, c));
        used.add(c);
        used.addAll(clock.fields.columns().values());
        if (!chosen) {
          clocks.add(clock);
        }
      }
    }
    for (int c = 0; c < channels.size() && clocks.isEmpty(); c++) {
      boolean edge =
          c == 0 || c == channels.size() - 1 || channels.get(c).role() == Channel.Role.AUXILIARY;
      boolean open =
          !used.contains(c)
              && !asked.test(names.get(c))
              && (names.get(c).isEmpty() || Double.isNaN(channels.get(c).rate()));
      if (edge
          && open
          && TimeLooks.isClock(head(c), c == 0 && names.get(c).isEmpty())
          && !TimeLooks.isCounter(names.get(c), head(c))) {
        clocks.add(new Clock(c, TimeFields.NONE));
      }
    }
    clocks.forEach(clock -> used.add(clock.channel));
  }

  private boolean isTime(int c) {
    Channel.Role role = channels.get(c).role();
    return role == Channel.Role.UTC
        || role == Channel.Role.LOCAL_TIME
        || ColumnNames.isTime(names.get(c))
        || (ColumnNames.mayBeTime(names.get(c)) && TimeLooks.ticks(head(c)));
  }

  List<Integer> sensors() {
    return sensors;
  }

  /** The channels that say which samples of a sensor's channel are good. */
  List<Quality.Column> qualitiesOf(int sensor) {
    Channel own = channels.get(sensor);
    return qualities.stream()
        .filter(
            column ->
                column.covers(sensor) && channels.get(column.index()).length() == own.length())
        .toList();
  }

  /**
   * A channel's times: those of its group and about its length, the nearest before it first; or
   * else, if it has no rate of its own or the file has no other times, any of just its length.
   */
  Optional<Clock> clockOf(int sensor) {
    Channel own = channels.get(sensor);
    ToLongFunction<Clock> misfit =
        clock -> Math.abs(channels.get(clock.channel).length() - own.length());
    Predicate<Clock> inGroup = clock -> channels.get(clock.channel).group().equals(own.group());
    return clocks.stream()
        .filter(
            clock ->
                inGroup.test(clock)
                    ? misfit.applyAsLong(clock) <= own.length() / 10
                    : misfit.applyAsLong(clock) == 0
                        && (Double.isNaN(own.rate()) || clocks.size() == 1))
        .min(
            Comparator.<Clock, Boolean>comparing(clock -> !inGroup.test(clock))
                .thenComparingLong(misfit)
                .thenComparing(clock -> clock.channel > sensor)
                .thenComparingInt(clock -> Math.abs(clock.channel - sensor)));
  }

  String label(int c) {
    return names.get(c).isEmpty() ? "column " + (c + 1) : Input.quote(channels.get(c).path());
  }

  /**
   * A channel's first finite values. Those of all are read in one pass, when one is first needed.
   */
  double[] head(int c) {
    if (heads.length == 0) {
      double[][] block =
          BlockRecording.blank(
              channels.size(),
              Math.max(FEWEST_HEAD, Math.min(HEAD, HEAD_VALUES / channels.size())));
      try {
        store.read(
            IntStream.range(0, block.length)
                .boxed()
                .collect(
                    Collectors.toMap(
                        i -> i, i -> Target.first(channels.get(i).length(), block[i]))));
      } catch (IOException problem) {
        throw input.unreadable(problem);
      }
      heads =
          Arrays.stream(block)
              .map(values -> Arrays.stream(values).filter(Double::isFinite).toArray())
              .toArray(double[][]::new);
    }
    return heads[c];
  }
}
