package org.sensorsieve.core.data;

import java.util.List;
import java.util.function.Consumer;

record MemoryRecording(String name, List<String> sensors, Window samples) implements Recording {
  @Override
  public double rate() {
    return samples.rate();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    for (long from = 0; from < samples.length(); from += rows) {
      consumer.accept(samples.slice((int) from, (int) Math.min(samples.length(), from + rows)));
    }
  }
}
