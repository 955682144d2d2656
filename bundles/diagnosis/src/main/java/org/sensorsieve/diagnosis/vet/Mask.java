package org.sensorsieve.diagnosis.vet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.Window;

/**
 * A time in which a sensor of a model is not to be learnt from.
 *
 * @param flag empty while it is only suspected
 */
public record Mask(int sensor, Instant from, Instant to, Optional<Verdict> flag) {
  boolean meets(Instant start, Instant end) {
    return from.isBefore(end) && start.isBefore(to);
  }

  boolean meets(Window rows) {
    return meets(rows.start(), rows.time(rows.length()));
  }

  /** The rows without the readings of this time in one channel. */
  Window blank(Window rows, int channel) {
    if (!meets(rows)) {
      return rows;
    }
    double[] values = rows.channel(channel);
    Arrays.fill(values, row(from, rows), row(to, rows), Double.NaN);
    return rows.with(channel, values);
  }

  /** Those of one sensor that overlap become one, with the first flag. */
  static List<Mask> merged(Stream<Mask> masks) {
    List<Mask> merged = new ArrayList<>();
    masks
        .sorted(Comparator.comparingInt(Mask::sensor).thenComparing(Mask::from))
        .forEachOrdered(
            mask -> {
              Mask last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
              if (last != null && last.sensor == mask.sensor && !mask.from.isAfter(last.to)) {
                merged.set(
                    merged.size() - 1,
                    new Mask(
                        last.sensor,
                        last.from,
                        mask.to.isAfter(last.to) ? mask.to : last.to,
                        last.flag.or(mask::flag)));
              } else {
                merged.add(mask);
              }
            });
    return merged;
  }

  private static int row(Instant time, Window rows) {
    return (int) Math.max(0, Math.min(rows.length(), -Windowing.rowsBetween(time, rows)));
  }
}
