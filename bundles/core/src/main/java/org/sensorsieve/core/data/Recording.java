package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** One unbroken record of named sensors, streamed so that its length costs no memory. */
public interface Recording {
  /** What to call it in a message, such as the file's name. */
  String name();

  List<String> sensors();

  /** For each sensor its unit or empty text; or no entries if the recording tells none. */
  default List<String> units() {
    return List.of();
  }

  /** One sensor's unit, or empty text. */
  default String unit(int sensor) {
    List<String> units = units();
    return units.isEmpty() ? "" : units.get(sensor);
  }

  /** The columns that the reader left out because they count. */
  default List<String> counters() {
    return List.of();
  }

  /** How each sensor is logged; or no entries if all are sampled evenly. */
  default List<Logging> logging() {
    return List.of();
  }

  /** Samples a second. */
  double rate();

  /**
   * The time of the first sample, if the recording tells its date. Otherwise its windows count from
   * some time in 1970.
   */
  default Optional<Instant> began() {
    return Optional.empty();
  }

  /**
   * Reads from the start, in consecutive windows of {@code rows} samples; the last may be shorter.
   * May be called again.
   *
   * @throws InputException if the content is bad
   */
  void read(int rows, Consumer<Window> consumer);

  /** The same samples with these {@link #units} and {@link #counters}. */
  default Recording described(List<String> units, List<String> counters) {
    return new DescribedRecording(this, List.copyOf(units), List.copyOf(counters), logging());
  }

  /** The same samples with this {@link #logging}. */
  default Recording logged(List<Logging> logging) {
    return new DescribedRecording(this, units(), counters(), List.copyOf(logging));
  }

  /** Some columns, under the given names. */
  default Recording pick(List<String> names, int... columns) {
    return new PickedRecording(this, List.copyOf(names), Arrays.stream(columns).boxed().toList());
  }

  /** A recording that is already in memory. */
  static Recording of(String name, List<String> sensors, Window samples) {
    return new MemoryRecording(name, List.copyOf(sensors), samples);
  }
}
