package org.sensorsieve.monitor.levels;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.sensorsieve.core.data.SensorNames;

/**
 * Values of slow tags that were dropped for their timestamps.
 *
 * @param dated the stamp of the last of them
 */
public record Strays(long count, List<String> tags, Instant dated) {
  public String notice() {
    return "Values of %s are dropped: their timestamps, such as %s, fit neither those before nor the clock. Set the source's clock."
        .formatted(SensorNames.some(tags), dated.truncatedTo(ChronoUnit.SECONDS));
  }
}
