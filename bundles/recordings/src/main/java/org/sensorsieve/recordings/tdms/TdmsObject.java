package org.sensorsieve.recordings.tdms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.align.Rates;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.TimeUnits;
import org.sensorsieve.recordings.time.Epochs;

/** A channel, a group or the root of a TDMS file, as far as one pass has read it. */
final class TdmsObject {
  static final int MOST_PROPERTIES = 256;

  /** Changes of a channel's start or scale. Each is kept, so they bound the memory. */
  private static final int MOST_CHANGES = 1 << 14;

  private static final String STEP = "wf_increment";
  private static final String UNIT = "unit_string";
  private static final String START = "wf_start_time";
  private static final String OFFSET = "wf_start_offset";

  final String path;

  /** How its values lie in a chunk; kept for segments that say "as before". */
  @Nullable Layout layout;

  boolean inSegment;
  long samples;

  private final Map<String, Object> properties = new HashMap<>();
  private final List<Channel.Stretch> stretches =
      new ArrayList<>(List.of(new Channel.Stretch(0, 0)));

  /** The properties of the scale in force from a sample on. */
  private final NavigableMap<Long, Map<String, Object>> scales =
      new TreeMap<>(Map.of(0L, Map.of()));

  /**
   * The values of one channel in one chunk.
   *
   * @param type empty for text
   * @param stride for DAQmx data, the bytes of a row of the shared buffer; otherwise 0
   * @param buffer for DAQmx data, which buffer that is
   * @param offset for DAQmx data, the channel's place in that row
   */
  record Layout(
      Optional<TdmsType> type, long count, long bytes, int stride, int buffer, int offset) {}

  TdmsObject(String path) {
    this.path = path;
  }

  static boolean bearsOnReading(String property) {
    return property.startsWith("wf_") || property.equals(UNIT) || isOfScale(property);
  }

  private static boolean isOfScale(String property) {
    return property.startsWith("NI_Scal") || property.startsWith("NI_Number");
  }

  /**
   * Takes in what a segment says. A scale that comes with more samples, or with a new start, holds
   * from there on. One that comes alone corrects the scale of the samples before it.
   */
  void update(Input input, Map<String, Object> stated, boolean withData) {
    if (stated.isEmpty()) {
      return;
    }
    refuseChange(input, stated, STEP, "rate");
    refuseChange(input, stated, UNIT, "unit");
    double before = start();
    Map<String, Object> scale = new HashMap<>(scales.lastEntry().getValue());
    stated.forEach(
        (name, value) -> {
          Map<String, Object> kept = isOfScale(name) ? scale : properties;
          if (kept.size() < MOST_PROPERTIES || kept.containsKey(name)) {
            kept.put(name, value);
          }
        });
    boolean restarts = start() != before && (samples == 0 || properties.containsKey(STEP));
    if (restarts) {
      restart(before);
    }
    Map<String, Object> old = scales.lastEntry().getValue();
    if (!scale.equals(old)) {
      boolean changes = samples > 0 && !scale.entrySet().containsAll(old.entrySet());
      boolean onwards = changes && (withData || restarts);
      if (changes) {
        input.warn(
            "scale",
            samples + 1,
            () ->
                "The scale of "
                    + Input.quote(path)
                    + (onwards
                        ? " changes, and the new one is applied from here on."
                        : " is corrected, and the new one is applied to the samples before."));
      }
      scales.put(onwards ? samples : scales.lastKey(), Map.copyOf(scale));
    }
    if (stretches.size() + scales.size() > MOST_CHANGES) {
      throw input.error(
          "The start or the scale of "
              + Input.quote(path)
              + " changes over 16,000 times, which is the limit. Split the file.");
    }
  }

  private void restart(double before) {
    Channel.Stretch last = stretches.get(stretches.size() - 1);
    double step = number(STEP, Double.NaN) * timeUnit();
    double due = last.start() + (samples - last.sample()) * step;
    if (samples == last.sample()
        || (before == 0 && stretches.size() == 1 && Epochs.isDate(start()))) {
      stretches.set(stretches.size() - 1, new Channel.Stretch(last.sample(), start()));
    } else if (Math.abs(start() - due) > step / 2) {
      stretches.add(new Channel.Stretch(samples, start()));
    }
  }

  private void refuseChange(Input input, Map<String, Object> stated, String property, String what) {
    Object before = properties.get(property);
    Object now = stated.get(property);
    if (samples > 0
        && before != null
        && now != null
        && !before.equals(now)
        && !before.equals("")
        && !(property.equals(STEP) && input.options().ignoresTimes())) {
      throw input.error(
          samples + 1,
          "The "
              + what
              + " of "
              + Input.quote(path)
              + " changes from "
              + before
              + " to "
              + now
              + ". Split the file here.");
    }
  }

  private double start() {
    double date = number(START, 0);
    double start =
        Epochs.checked((Epochs.isDate(date) ? date : 0) + number(OFFSET, 0) * timeUnit());
    return Double.isNaN(start) ? 0 : start;
  }

  private double timeUnit() {
    return TimeUnits.seconds(String.valueOf(properties.get("wf_xunit_string"))).orElse(1);
  }

  /** The group and the channel of a path such as /'group'/'channel'. */
  List<String> parts() {
    if (path.length() < 3) {
      return List.of();
    }
    return Stream.of(path.substring(2, path.length() - 1).split("'/'", 2))
        .map(part -> ColumnNames.tidy(part.replace("''", "'")))
        .toList();
  }

  Optional<TdmsType> type() {
    return layout == null ? Optional.empty() : layout.type();
  }

  /** As a channel, with the timing of the objects above it where it has none. */
  Channel channel(Channel.Role role, List<TdmsObject> above) {
    TdmsObject timed =
        Stream.concat(Stream.of(this), above.stream())
            .filter(object -> object.properties.containsKey(STEP))
            .findFirst()
            .orElse(this);
    double rate = Rates.roundest(1 / (timed.number(STEP, Double.NaN) * timed.timeUnit()), 1e-7);
    List<Channel.Stretch> own =
        (timed == this || start() != 0 ? this : timed)
            .stretches.stream().filter(stretch -> stretch.sample() < samples).toList();
    return new Channel(
        parts().get(0),
        parts().get(1),
        role,
        samples,
        Rates.isPlausible(rate) ? rate : Double.NaN,
        Rates.isPlausible(rate) ? own : own.subList(0, 1),
        String.valueOf(properties.getOrDefault(UNIT, "")),
        OptionalInt.empty());
  }

  /**
   * From a sample on, what turns stored values into engineering units: its own scale, or its
   * group's or the file's.
   */
  NavigableMap<Long, DoubleUnaryOperator> scalings(Input input, List<TdmsObject> above) {
    TdmsObject scaled =
        Stream.concat(Stream.of(this), above.stream())
            .filter(object -> TdmsScale.isStated(object.scales.lastEntry().getValue()))
            .findFirst()
            .orElse(this);
    NavigableMap<Long, DoubleUnaryOperator> scalings = new TreeMap<>();
    scaled.scales.forEach(
        (sample, scale) -> scalings.put(sample, new TdmsScale(input, path, scale).operator()));
    return scalings;
  }

  private double number(String property, double otherwise) {
    return properties.get(property) instanceof Double value ? value : otherwise;
  }
}
