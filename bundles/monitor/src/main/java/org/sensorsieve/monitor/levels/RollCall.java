package org.sensorsieve.monitor.levels;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.sensorsieve.core.align.Cadence;
import org.sensorsieve.core.align.LevelGrid;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.monitor.align.Trouble;

/**
 * Which slow tags give good values. A tag that reports on change is never missed for its silence:
 * the diagnosis finds it stuck.
 *
 * @param silence why the whole group gives none, if that is so
 * @param patience how long the whole group may be silent
 * @param slower the step of the data in nanoseconds, if it is too slow for the group's rows
 */
public record RollCall(
    Optional<String> silence,
    Map<String, Trouble> troubles,
    Duration patience,
    OptionalLong slower) {
  private static final String UNEXPLAINED = "Its values are of bad quality, or are no numbers.";

  /** Data that is this much slower would fill every third row with a held value. */
  private static final double TOO_SLOW = 1.5;

  /** So many values tell a rate well enough to refuse it. */
  private static final int SURE = 32;

  /** Of a group's sensors. */
  public static RollCall of(SlowTagLogs levels, SlowGroup group, Duration stale) {
    synchronized (levels) {
      Sheet sheet = new Sheet(levels, group);
      long now = levels.now();
      long patience = Math.max(sheet.patience(), stale.toNanos());
      Optional<String> silence = mostAreBad(sheet.sensors, now, stale);
      long unheard = sheet.sensors.stream().mapToLong(log -> now - log.heardAt).min().orElse(0);
      Duration age = sheet.age(levels.timeOfDay());
      // History, and the first value of a subscription, may have been old when they came.
      boolean outdated =
          unheard > stale.toNanos()
              && age.minusNanos(unheard).compareTo(Duration.ofNanos(patience)) > 0
              && !levels.awaitsPast(group.tags());
      if (silence.isEmpty() && outdated) {
        silence =
            Optional.of(
                "The newest value of %s is %s old. Check that the source gets data, and its clock."
                    .formatted(
                        SensorNames.some(group.sensors()),
                        Durations.inWords(age.toMillis() / 1e3)));
      } else if (silence.isEmpty() && unheard > patience) {
        silence =
            Optional.of(
                (sheet.onChange
                        ? "None of %s has changed for more than %s. If the plant can be so still, raise stale.seconds."
                        : "No data has arrived from %s for more than %s.")
                    .formatted(
                        SensorNames.some(group.sensors()), Durations.inWords(patience / 1e9)));
      }
      Map<String, Trouble> troubles = new HashMap<>();
      long frontier = sheet.frontier();
      for (int s = 0; s < sheet.sensors.size(); s++) {
        TagLog log = sheet.sensors.get(s);
        long limit =
            Math.max(
                stale.toNanos(),
                Sheet.MISSED
                    * Math.max(sheet.step, log.profile().cadence().map(Cadence::step).orElse(0L)));
        boolean lagging =
            frontier != Series.NEVER
                && log.series.last() < frontier - limit
                && sheet.hold(log) != LevelGrid.FOREVER;
        if (log.bad) {
          troubles.put(group.sensors().get(s), bad(log, now, stale, silence.isEmpty()));
        } else if (lagging && !log.awaitsPast && now - log.heardAt > stale.toNanos()) {
          troubles.put(
              group.sensors().get(s),
              new Trouble(
                  "Stale: no sample has arrived for more than "
                      + Durations.inWords(limit / 1e9)
                      + ".",
                  false,
                  true,
                  since(log)));
        }
      }
      return new RollCall(silence, troubles, Duration.ofNanos(patience), slower(sheet));
    }
  }

  /** Of tags whose rate is not known, or is of no interest: only their quality counts. */
  public static RollCall ofQuality(SlowTagLogs levels, List<String> tags, Duration stale) {
    synchronized (levels) {
      List<TagLog> logs = levels.logs(tags);
      long now = levels.now();
      Optional<String> silence = mostAreBad(logs, now, stale);
      Map<String, Trouble> troubles = new HashMap<>();
      for (int t = 0; t < tags.size(); t++) {
        if (logs.get(t).bad) {
          troubles.put(tags.get(t), bad(logs.get(t), now, stale, true));
        }
      }
      return new RollCall(silence, troubles, stale, OptionalLong.empty());
    }
  }

  private static Trouble bad(TagLog log, long now, Duration stale, boolean othersReport) {
    return new Trouble(
        Objects.requireNonNullElse(log.quality, UNEXPLAINED),
        log.deviceFailure,
        othersReport && now - (log.series.size() == 0 ? log.heardAt : log.badAt) > stale.toNanos(),
        since(log));
  }

  private static Instant since(TagLog log) {
    return Instant.EPOCH.plusNanos(Math.max(0, log.lastGood()));
  }

  /** Fewer than two sensors are good, and the first has been bad for a while. */
  private static Optional<String> mostAreBad(List<TagLog> logs, long now, Duration stale) {
    List<TagLog> bad = logs.stream().filter(log -> log.bad).toList();
    boolean most = 2 * bad.size() > logs.size() && logs.size() - bad.size() < 2;
    return most && bad.stream().anyMatch(log -> now - log.badAt > stale.toNanos())
        ? Optional.of(
            "%d of %d sensors are of bad quality. %s"
                .formatted(
                    bad.size(),
                    logs.size(),
                    Objects.requireNonNullElse(
                        bad.get(0).quality, "The values are marked bad, or are no numbers.")))
        : Optional.empty();
  }

  private static OptionalLong slower(Sheet sheet) {
    long[] steps =
        sheet.sensors.stream()
            .map(TagLog::profile)
            .filter(
                profile ->
                    profile.stamps() >= SURE
                        && profile.cadence().isPresent()
                        && !profile.onChange())
            .mapToLong(TagProfile::step)
            .filter(step -> step > TOO_SLOW * sheet.step)
            .sorted()
            .toArray();
    return 2 * steps.length > sheet.sensors.size()
        ? OptionalLong.of(steps[steps.length / 2])
        : OptionalLong.empty();
  }
}
