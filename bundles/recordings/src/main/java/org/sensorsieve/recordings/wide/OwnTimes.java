package org.sensorsieve.recordings.wide;

import java.util.Arrays;
import java.util.List;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.table.RowCursor;
import org.sensorsieve.recordings.table.TimeColumn;
import org.sensorsieve.recordings.time.SampleBeat;

/** Several time columns among the sensors. A row is one sample only if they agree in it. */
final class OwnTimes {
  private final TimeColumn first;
  private final SensorColumns sensors;
  private final List<TimeColumn> others;
  private final double tolerance;

  OwnTimes(TimeColumn first, SensorColumns sensors) {
    this.first = first;
    this.sensors = sensors;
    others =
        sensors.ownTimes().stream()
            .distinct()
            .filter(column -> column != first.column())
            .map(first::in)
            .toList();
    double[] times =
        first.columns().table().sample().stream()
            .mapToDouble(first::seconds)
            .filter(Double::isFinite)
            .sorted()
            .distinct()
            .toArray();
    double[] steps = Arrays.stream(SampleBeat.steps(times)).sorted().toArray();
    tolerance = steps.length == 0 ? 0 : steps[steps.length / 2] * SampleBeat.JITTER;
  }

  void check(RowCursor row) {
    String written = row.cell(first.column());
    for (TimeColumn other : others) {
      double own = row.cell(other.column()).equals(written) ? Double.NaN : other.seconds(row);
      if (!Double.isNaN(own) && !(Math.abs(own - first.seconds(row)) <= tolerance)) {
        throw first
            .columns()
            .input()
            .error(
                row.line(),
                "The time of "
                    + Input.quote(sensors.names().get(sensors.ownTimes().indexOf(other.column())))
                    + " differs from that of "
                    + Input.quote(sensors.names().get(0))
                    + ". Pick sensors of one rate with --sensors, or give --align to put each at its own times.");
      }
    }
  }
}
