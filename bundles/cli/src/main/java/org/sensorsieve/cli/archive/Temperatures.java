package org.sensorsieve.cli.archive;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader.Entry;
import org.sensorsieve.core.signal.Samples;

/** The columns that {@code --temperature} names. They are read apart, so may have any rate. */
public final class Temperatures {
  private final Map<String, Entry> entries = new HashMap<>();

  /** Of the entries that were found with only those columns picked. */
  Temperatures(List<Entry> picked) {
    picked.forEach(entry -> entries.put(entry.name(), entry));
  }

  /**
   * Their names in a recording; none if the option was not given.
   *
   * @throws InputException if it lacks them
   */
  public List<String> names(String recording) {
    return open(recording).map(Recording::sensors).orElse(List.of());
  }

  /**
   * Their mean over each step of so many seconds. A column that is logged seldom holds its value.
   */
  Map<Instant, Double> means(DatedEntry part, double step, Duration shift) {
    TreeMap<Instant, Double> means = new TreeMap<>();
    open(part.name())
        .ifPresent(
            recording -> {
              double[] held = new double[recording.sensors().size()];
              Arrays.fill(held, Double.NaN);
              recording.read(
                  (int) Math.max(1, Math.round(step * recording.rate())),
                  window -> {
                    for (int c = 0; c < held.length; c++) {
                      double mean = Samples.mean(window.channel(c));
                      held[c] = Double.isFinite(mean) ? mean : held[c];
                    }
                    means.put(window.start().plus(shift), Samples.mean(held));
                  });
            });
    return means;
  }

  private Optional<Recording> open(String recording) {
    try {
      return Optional.ofNullable(entries.get(recording)).map(entry -> entry.open(warning -> {}));
    } catch (InputException problem) {
      throw new InputException(
          String.valueOf(problem.getMessage()).replace("--sensors", "--temperature"), problem);
    }
  }
}
