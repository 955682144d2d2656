package org.sensorsieve.core.data;

import java.util.List;
import java.util.function.Consumer;

/** Some columns of a recording, under the names that the caller has for them. */
record PickedRecording(Recording source, List<String> sensors, List<Integer> columns)
    implements DerivedRecording {
  @Override
  public List<String> units() {
    return columns.stream().map(source::unit).toList();
  }

  @Override
  public List<Logging> logging() {
    List<Logging> all = source.logging();
    return all.isEmpty() ? all : columns.stream().map(all::get).toList();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    int[] places = columns.stream().mapToInt(Integer::intValue).toArray();
    source.read(rows, window -> consumer.accept(window.select(places)));
  }
}
