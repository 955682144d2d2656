package org.sensorsieve.core.data;

import java.util.List;
import java.util.function.Consumer;

/** A recording with what its source says about the columns. */
record DescribedRecording(
    Recording source, List<String> units, List<String> counters, List<Logging> logging)
    implements DerivedRecording {
  @Override
  public void read(int rows, Consumer<Window> consumer) {
    source.read(rows, consumer);
  }
}
