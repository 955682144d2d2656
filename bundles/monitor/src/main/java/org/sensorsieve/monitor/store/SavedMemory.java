package org.sensorsieve.monitor.store;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.core.engine.Memory;

/**
 * A pipeline's memory, and what it had been told. The alarm state is written more often; these
 * fields tell what has happened since.
 *
 * @param training tells the training behind its model from others; baselines hold within one
 * @param flags the sensors whose flag it had raised
 * @param replaced for each sensor, the time of the last replacement that it has a baseline for
 * @param resume for slow tags, the first row that it has not seen
 */
public record SavedMemory(
    Memory memory,
    int training,
    Set<String> flags,
    Map<String, Instant> replaced,
    Optional<Instant> resume) {
  public SavedMemory {
    flags = Set.copyOf(flags);
    replaced = Map.copyOf(replaced);
  }
}
