package org.sensorsieve.monitor.live;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.SlowGroup;

/**
 * A group that data is being gathered for.
 *
 * @param tags its sensors, by the source's names
 * @param slow its logs, unless it is vibration
 * @param place that of the model's group that it has sensors of, or -1
 */
record PendingGroup(
    List<String> tags, double rate, Optional<SlowGroup> slow, int place, long rows, long needed) {
  ModelKind kind() {
    return slow.isPresent() ? ModelKind.SLOW : ModelKind.VIBRATION;
  }

  boolean ready() {
    return rows >= needed;
  }

  String progress() {
    double seconds = Math.min(rows, needed) / rate;
    return slow.isEmpty()
        ? String.format(
            Locale.ROOT,
            "Collecting healthy data from %d sensors at %s Hz: %d of %d s.",
            tags.size(),
            Wording.number(rate),
            (long) seconds,
            Math.round(needed / rate))
        : "Collecting healthy data from %d slow sensors at %s: %s of %s."
            .formatted(
                tags.size(),
                Durations.rate(rate),
                Durations.inWords(seconds),
                Durations.inWords(needed / rate));
  }
}
