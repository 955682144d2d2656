package org.sensorsieve.diagnosis.vet;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.ChangedRecording;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.TrainingReport;

/**
 * Training recordings on one axis of time, each in an age of its own, since those without dates all
 * begin at nought.
 */
public final class RecordingAxis {
  /** Longer than the calendar that any recording uses. */
  private static final Duration AGE = Duration.ofDays(8_000_000);

  private final List<Recording> recordings;

  public RecordingAxis(List<Recording> recordings) {
    this.recordings = List.copyOf(recordings);
  }

  /**
   * The recordings at their places, without the masked readings of these sensors.
   *
   * @param whole whether all sensors lose those times, so that none looks as if it were often
   *     missing
   */
  public List<Recording> without(List<Mask> masks, List<String> sensors, boolean whole) {
    return IntStream.range(0, recordings.size())
        .<Recording>mapToObj(
            r -> {
              int[] columns = Windowing.match(sensors, recordings.get(r).sensors());
              return ChangedRecording.of(
                  recordings.get(r),
                  window -> {
                    Window rows = window.startingAt(window.start().plus(AGE.multipliedBy(r)));
                    for (Mask mask : masks) {
                      for (int column : whole ? columns : new int[] {columns[mask.sensor()]}) {
                        rows = mask.blank(rows, column);
                      }
                    }
                    return rows;
                  });
            })
        .toList();
  }

  /** In the recordings' own times. Each mask lies in one recording. */
  public List<TrainingReport.BadSpan> spans(List<Mask> masks, List<String> sensors) {
    return masks.stream()
        .map(
            mask -> {
              int r = recording(mask.from());
              Verdict flag = mask.flag().orElseThrow();
              return new TrainingReport.BadSpan(
                  sensors.get(mask.sensor()),
                  recordings.get(r).name(),
                  own(mask.from(), r),
                  own(mask.to(), r),
                  flag.fault().orElseThrow().kind(),
                  flag.reason());
            })
        .toList();
  }

  /** To the millisecond, since rates are rounded. */
  private static Instant own(Instant time, int recording) {
    return time.minus(AGE.multipliedBy(recording))
        .plusNanos(500_000)
        .truncatedTo(ChronoUnit.MILLIS);
  }

  static int recording(Instant time) {
    return (int) Math.round((double) time.getEpochSecond() / AGE.toSeconds());
  }
}
