package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Some columns of a recording, under the names that the caller has for them. */
record PickedRecording(Recording whole, List<String> sensors, List<Integer> columns)
    implements Recording {
  @Override
  public String name() {
    return whole.name();
  }

  @Override
  public List<String> units() {
    return columns.stream().map(whole::unit).toList();
  }

  @Override
  public List<Logging> logging() {
    List<Logging> all = whole.logging();
    return all.isEmpty() ? all : columns.stream().map(all::get).toList();
  }

  @Override
  public double rate() {
    return whole.rate();
  }

  @Override
  public Optional<Instant> began() {
    return whole.began();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    int[] places = columns.stream().mapToInt(Integer::intValue).toArray();
    whole.read(rows, window -> consumer.accept(window.select(places)));
  }
}
