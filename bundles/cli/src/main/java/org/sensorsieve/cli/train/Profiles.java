package org.sensorsieve.cli.train;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.RecordingReader;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.signal.Resampler;

/** Reads as much of the first recordings as tells what each of their columns is. */
final class Profiles {
  /** Short files are read on, until a slow tag in them has had time to change. */
  private static final int MOST_FILES = 32;

  /** The readings that are kept of all columns together, in 32 MB. */
  private static final int KEPT = 1 << 20;

  private static final int MOST_EACH = 8192;
  private static final int FEWEST_EACH = 64;
  private static final int PIECE = 1024;

  private final Map<String, ColumnProfile> byKey = new LinkedHashMap<>();
  private String first = "";

  /** Ends a reading that has nothing to add. */
  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1;

    Enough() {
      super(null, null, false, false);
    }
  }

  Profiles(List<RecordingReader.Entry> entries) {
    for (RecordingReader.Entry entry : entries.subList(0, Math.min(entries.size(), MOST_FILES))) {
      try {
        List<Recording> parts = entry.openByRate(toldLater -> {});
        first = first.isEmpty() ? entry.name() : first;
        for (int part = 0; part < parts.size(); part++) {
          read(parts.get(part), part);
        }
      } catch (InputException toldWhenItIsTrainedOn) {
        continue;
      }
      if (byKey.values().stream().allMatch(ColumnProfile::isFull)) {
        break;
      }
    }
  }

  /** In the order of the files; none if no file could be read. */
  List<ColumnProfile.Tag> tags() {
    return byKey.values().stream().map(ColumnProfile::tag).toList();
  }

  /** The name of the first recording that could be opened. */
  String first() {
    return first;
  }

  private void read(Recording recording, int part) {
    int room = Math.max(FEWEST_EACH, Math.min(MOST_EACH, KEPT / recording.sensors().size()));
    List<ColumnProfile> columns =
        recording.sensors().stream()
            .map(
                name ->
                    byKey.computeIfAbsent(
                        SensorNames.key(name),
                        key -> new ColumnProfile(name, part, recording.rate(), room)))
            .toList();
    int[] open =
        IntStream.range(0, columns.size())
            .filter(c -> Resampler.sameRate(columns.get(c).rowRate(), recording.rate()))
            .toArray();
    try {
      recording.read(
          PIECE,
          window -> {
            Arrays.stream(open).forEach(c -> columns.get(c).add(window, c));
            if (Arrays.stream(open).allMatch(c -> columns.get(c).isFull())) {
              throw new Enough();
            }
          });
    } catch (Enough enough) {
      // The rest is read in training.
    }
  }
}
