package org.sensorsieve.lab.plant;

import java.util.List;
import java.util.function.Consumer;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/** A file's recording, in which a blank cell is no reading, and so is not sent. */
record Replayed(Recording file) implements Recording {
  @Override
  public String name() {
    return file.name();
  }

  @Override
  public List<String> sensors() {
    return file.sensors();
  }

  @Override
  public List<String> units() {
    return file.units();
  }

  @Override
  public double rate() {
    return file.rate();
  }

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    file.read(rows, consumer);
  }
}
