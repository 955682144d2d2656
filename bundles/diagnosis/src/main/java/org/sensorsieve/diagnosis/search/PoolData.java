package org.sensorsieve.diagnosis.search;

import java.util.Collection;
import java.util.Map;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.screen.Screened;

/**
 * The data that a test ran on.
 *
 * @param window the zone's channels
 * @param screened by channel, those that the screen took out of it
 */
public record PoolData(Window window, Observation observation, Map<Integer, Screened> screened) {
  /** Those of some channels that can stand in for another here. */
  public int[] witnesses(Collection<Integer> channels) {
    return channels.stream()
        .filter(
            c ->
                !screened.containsKey(c)
                    && 2 * Samples.missing(window.channel(c)) < window.length())
        .mapToInt(i -> i)
        .sorted()
        .toArray();
  }
}
