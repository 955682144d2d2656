package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A recording with the sensors and the rate of another, that is read in a way of its own.
 *
 * @param reader does what {@link #read} promises
 */
public record ChangedRecording(Recording source, BiConsumer<Integer, Consumer<Window>> reader)
    implements DerivedRecording {
  /** With each window changed. */
  public static Recording of(Recording source, UnaryOperator<Window> change) {
    return new ChangedRecording(
        source,
        (rows, consumer) -> source.read(rows, window -> consumer.accept(change.apply(window))));
  }

  @Override
  public List<String> counters() {
    return source.counters();
  }

  @Override
  public List<Logging> logging() {
    return source.logging();
  }

  /** Its reader may cut its windows, or move them. */
  @Override
  public Optional<Instant> began() {
    return Optional.empty();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    reader.accept(rows, consumer);
  }
}
