package org.sensorsieve.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;

/** Finds the rows of slow tags in which a source that was down repeated all its last values. */
final class Outages {
  /**
   * So many equal rows are no chance, unless rows repeat in more than this share of the other
   * changes.
   */
  private static final int SHORTEST = 12;

  private static final double SELDOM = 0.1;

  private Outages() {}

  /**
   * Without those rows. A plant at rest keeps its rows: nearly all its tags then lie at an end of
   * their range.
   */
  static Window blanked(Window rows) {
    int[] fresh =
        IntStream.rangeClosed(0, rows.length())
            .filter(t -> t == 0 || t == rows.length() || changes(rows, t))
            .toArray();
    long brief =
        IntStream.range(1, fresh.length)
            .map(k -> fresh[k] - fresh[k - 1])
            .filter(run -> run > 1 && run < SHORTEST)
            .count();
    double[][] channels = new double[rows.sensors()][];
    Arrays.setAll(channels, rows::channel);
    List<DoubleSummaryStatistics> ranges =
        Arrays.stream(channels)
            .map(values -> Arrays.stream(values).filter(Double::isFinite).summaryStatistics())
            .toList();
    for (int k = 1; k < fresh.length && brief <= SELDOM * fresh.length; k++) {
      int from = fresh[k - 1];
      if (fresh[k] - from >= SHORTEST
          && 4
                  * IntStream.range(0, channels.length)
                      .filter(
                          s ->
                              channels[s][from] > ranges.get(s).getMin()
                                  && channels[s][from] < ranges.get(s).getMax())
                      .count()
              > channels.length) {
        for (double[] values : channels) {
          Arrays.fill(values, from + 1, fresh[k], Double.NaN);
        }
      }
    }
    return Window.adopt(rows.start(), rows.rate(), channels);
  }

  private static boolean changes(Window rows, int row) {
    return IntStream.range(0, rows.sensors())
        .anyMatch(s -> Math.abs(rows.value(s, row) - rows.value(s, row - 1)) > 0);
  }
}
