package org.sensorsieve.recordings;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.Window;

/** A file read whole, with the warnings that it gave. */
record Loaded(
    List<String> sensors, Window samples, Optional<Instant> began, List<String> warnings) {
  /** Reads a file; the options alternate between key and value. */
  static Loaded of(Path file, String... options) {
    Map<String, String> map = new HashMap<>();
    for (int i = 0; i < options.length; i += 2) {
      map.put(options[i], options[i + 1]);
    }
    List<String> warnings = new ArrayList<>();
    return of(new FileRecordingReader().open(file, map, warnings::add), warnings);
  }

  static Loaded of(RecordingReader.Entry entry) {
    List<String> warnings = new ArrayList<>();
    return of(entry.open(warnings::add), warnings);
  }

  private static Loaded of(Recording recording, List<String> warnings) {
    List<Window> windows = new ArrayList<>();
    recording.read(Integer.MAX_VALUE, windows::add);
    Window none =
        Window.adopt(Instant.EPOCH, recording.rate(), new double[recording.sensors().size()][0]);
    return new Loaded(
        recording.sensors(),
        windows.isEmpty() ? none : windows.get(0),
        recording.began(),
        warnings);
  }

  double rate() {
    return samples.rate();
  }

  double[] channel(String sensor) {
    return samples.channel(sensors.indexOf(sensor));
  }

  String warned() {
    return String.join("\n", warnings);
  }
}
