package org.sensorsieve.diagnosis.screen;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Equal readings in a row. Gaps between them do not end it.
 *
 * @param to the row after its last reading
 * @param rows its readings
 */
record ConstantRun(double value, int from, int to, int rows) {
  /** Those of two readings or more, in order. */
  static List<ConstantRun> all(double[] values) {
    List<ConstantRun> runs = new ArrayList<>();
    for (int end = values.length; end > 0; ) {
      ConstantRun run = before(values, end);
      if (run.rows() > 1) {
        runs.add(run);
      }
      end = run.rows() == 0 ? 0 : run.from();
    }
    Collections.reverse(runs);
    return runs;
  }

  /** The one that the last reading before a row is in. */
  static ConstantRun before(double[] values, int end) {
    double value = Double.NaN;
    int from = end;
    int to = end;
    int rows = 0;
    for (int t = end - 1; t >= 0; t--) {
      if (!Double.isNaN(values[t])) {
        if (rows == 0) {
          value = values[t];
          to = t + 1;
        } else if (values[t] != value) {
          break;
        }
        from = t;
        rows++;
      }
    }
    return new ConstantRun(value, from, to, rows);
  }
}
