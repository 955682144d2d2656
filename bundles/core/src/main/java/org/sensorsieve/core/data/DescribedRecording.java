package org.sensorsieve.core.data;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A recording with what its source says about the columns. */
record DescribedRecording(
    Recording source, List<String> units, List<String> counters, List<Logging> logging)
    implements Recording {
  @Override
  public String name() {
    return source.name();
  }

  @Override
  public List<String> sensors() {
    return source.sensors();
  }

  @Override
  public double rate() {
    return source.rate();
  }

  @Override
  public Optional<Instant> began() {
    return source.began();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    source.read(rows, consumer);
  }
}
