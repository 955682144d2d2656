package org.sensorsieve.recordings.time;

import java.io.IOException;
import java.util.List;
import org.sensorsieve.recordings.input.Input;

/**
 * Readings whose times cannot place them, as rows: each sensor's first reading, then each one's
 * second, and so on. It is gathered a block at a time.
 *
 * @param count the readings of each sensor
 */
public record Lockstep(Input input, List<String> sensors, long count, Scattered.Readings readings)
    implements TimedRows {
  /**
   * The rows of sensors that must have equally many readings: one lost would shift all after it.
   */
  public static Lockstep of(
      Input input, List<String> sensors, List<Scattered.Times> times, Scattered.Readings readings) {
    long count = times.get(0).count();
    for (int s = 0; s < sensors.size(); s++) {
      if (times.get(s).count() != count) {
        throw input.error(
            Input.quote(sensors.get(s))
                + " has "
                + times.get(s).count()
                + " readings and "
                + Input.quote(sensors.get(0))
                + " has "
                + count
                + ", so only times could line them up, and those are too coarse or ignored. Export finer times, or pick sensors with --sensors.");
      }
    }
    return new Lockstep(input, sensors, count, readings);
  }

  @Override
  public void scan(Listener listener) throws IOException {
    int most = BlockRecording.BLOCK_VALUES / (sensors.size() + 2);
    double[] row = new double[sensors.size()];
    for (long start = 0; start < count; start += most) {
      long from = start;
      int length = (int) Math.min(most, count - from);
      double[][] block = BlockRecording.blank(sensors.size(), length);
      double[] times = new double[length];
      long[] lines = new long[length];
      long[] seen = new long[sensors.size()];
      readings.scan(
          (line, sensor, seconds, value) -> {
            long index = seen[sensor]++ - from;
            if (index >= 0 && index < length) {
              block[sensor][(int) index] = value;
              if (sensor == 0) {
                times[(int) index] = seconds;
                lines[(int) index] = line;
              }
            }
          });
      for (int i = 0; i < length; i++) {
        for (int s = 0; s < row.length; s++) {
          row[s] = block[s][i];
        }
        listener.row(lines[i], times[i], row);
      }
    }
  }
}
