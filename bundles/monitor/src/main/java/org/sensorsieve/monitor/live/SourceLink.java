package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.align.TagSorter;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A monitor's subscription to its source, and whether data comes through. For one thread. */
final class SourceLink {
  private record Wish(Source source, Map<String, String> settings, List<String> temperatureTags) {}

  private static final Logger LOG = LoggerFactory.getLogger(SourceLink.class);
  private static final long RETRY = 5_000_000_000L;

  /** The first sample may take so many times as long as a later one. */
  private static final int FIRST_GRACE = 3;

  /** A slow tag may take so long to send its first value. */
  private static final long TEMPERATURE_GRACE = 60_000_000_000L;

  private final String monitor;
  private final Time time;
  private final Gauges gauges;
  private volatile Inlet inlet = new Inlet();
  private volatile TagSorter sorter = new TagSorter(inlet, List.of());
  private @Nullable Wish wish;
  private @Nullable Subscription subscription;
  private Optional<String> refusal = Optional.empty();
  private Optional<String> down = Optional.empty();
  private Set<String> wanted = Set.of();
  private long openedAt;
  private long heardAt;
  private boolean everHeard;
  private long valueAt;
  private boolean paused;
  private boolean sleeps;
  private int silences;
  private boolean lost;
  private String fault = "";

  SourceLink(String monitor, Time time, Gauges gauges) {
    this.monitor = monitor;
    this.time = time;
    this.gauges = gauges;
    heardAt = time.nanos();
    valueAt = heardAt;
  }

  /**
   * Opens, keeps or closes the subscription as the source and the settings now stand.
   *
   * @param modelRate NaN without a model
   */
  Inlet.Poll poll(Optional<Source> source, Settings settings, double modelRate) {
    Wish now =
        source
            .map(found -> new Wish(found, settings.sourceSettings(), settings.temperatureTags()))
            .orElse(null);
    if (!Objects.equals(now, wish)) {
      close();
      wish = now;
      open();
    } else if (subscription == null && time.nanos() - openedAt > RETRY) {
      open();
    }
    sleeps = settings.sleeps();
    boolean quiet =
        time.nanos() - valueAt
            > Math.max(settings.stale().toNanos(), settings.lateness().toNanos());
    if (sleeps && quiet) {
      inlet.rest(settings.burstRate() > 0 ? settings.burstRate() : modelRate);
    }
    Inlet.Poll poll =
        subscription == null
            ? Inlet.Poll.NOTHING
            : inlet.poll(time.nanos(), settings.lateness(), settings.stale(), gauges::add);
    poll.notices().forEach(gauges::notice);
    paused = quiet && !poll.heard();
    judge(poll, settings);
    warnOfTemperatures();
    return poll;
  }

  /** Why the source will not take its settings. */
  Optional<String> refusal() {
    return refusal;
  }

  /** Whether no data comes through, though some should. */
  boolean lost() {
    return lost;
  }

  /** Whether data has come through this subscription, and has not stopped. */
  boolean flowing() {
    return everHeard && !lost;
  }

  /** Whether the data has stopped, in a rest or an outage, and all of it has been handed on. */
  boolean paused() {
    return paused;
  }

  /**
   * The mean of the temperature tags, which hold their last value while the link is up; else NaN.
   */
  double temperature() {
    return lost || (down.isPresent() && !sleeps) ? Double.NaN : sorter.temperature();
  }

  /** Whether nothing has arrived for so long. */
  boolean quietFor(Duration limit) {
    return time.nanos() - heardAt > limit.toNanos();
  }

  /** Why the link's alarm is active: all of the link is lost, or the source misses a part of it. */
  Optional<String> fault() {
    return lost || (everHeard && down.isPresent() && !sleeps)
        ? Optional.of(fault)
        : Optional.empty();
  }

  /** The source's last word on a link that is not up. */
  Optional<String> down() {
    return down.map(Wording::sentence);
  }

  /** May be called from any thread. */
  List<String> warnings() {
    return inlet.warnings();
  }

  /** Tells the source of a change; at first it reads all sensors untold. */
  void want(Set<String> sensors, boolean all) {
    if (subscription == null || sensors.equals(wanted) || (all && wanted.isEmpty())) {
      return;
    }
    wanted = sensors;
    inlet.want(sensors);
    try {
      Set<String> tags = new HashSet<>(sensors);
      tags.addAll(sorter.temperatures());
      subscription.want(Collections.unmodifiableSet(tags));
      gauges.withdraw("want");
    } catch (RuntimeException e) {
      gauges.notice("want", "The source cannot change what it reads: " + Wording.cause(e));
    }
  }

  void close() {
    inlet.close();
    if (subscription != null) {
      try {
        subscription.close();
      } catch (RuntimeException | LinkageError e) {
        Wording.log(LOG, "The source of " + monitor + " failed to close", e);
      }
    }
    subscription = null;
    wish = null;
    refusal = Optional.empty();
    down = Optional.empty();
    wanted = Set.of();
    everHeard = false;
    heardAt = time.nanos();
  }

  private void open() {
    openedAt = time.nanos();
    if (wish == null) {
      return;
    }
    Inlet fresh = new Inlet();
    refusal = Optional.empty();
    try {
      TagSorter feed = new TagSorter(fresh, wish.temperatureTags());
      subscription = wish.source().open(monitor, wish.settings(), feed);
      inlet = fresh;
      sorter = feed;
    } catch (IllegalArgumentException | InputException e) {
      fresh.close();
      refusal = Optional.of(Wording.cause(e));
    } catch (RuntimeException | LinkageError e) {
      fresh.close();
      down = Optional.of("The source failed to start: " + Wording.cause(e));
    }
  }

  /** A network that sleeps may drop its link in a rest, so only its bursts count. */
  private void judge(Inlet.Poll poll, Settings settings) {
    if (subscription != null) {
      down = poll.down();
    }
    if (poll.heard()) {
      valueAt = time.nanos();
    }
    if (sleeps ? !poll.chunks().isEmpty() : poll.heard()) {
      everHeard = true;
      heardAt = time.nanos();
    }
    Duration limit =
        settings.stale().multipliedBy(everHeard ? 1 : FIRST_GRACE).plus(settings.longestRest());
    boolean wasLost = lost;
    lost =
        refusal.isEmpty()
            && (quietFor(limit)
                || (everHeard && down.isPresent() && !poll.heardWhileDown() && !sleeps));
    Optional<String> cause = down().or(poll::badQuality);
    silences += lost && !wasLost && cause.isEmpty() ? 1 : 0;
    String silence = "No data has arrived for more than " + Wording.seconds(limit) + ".";
    if (sleeps) {
      fault = ("A burst was missed. " + silence + " " + cause.orElse("")).strip();
    } else {
      fault =
          cause.orElse(
              silence
                  + (silences > 1
                      ? " If the network sleeps between bursts, set burst.interval.seconds."
                      : ""));
    }
  }

  private void warnOfTemperatures() {
    List<String> lacking =
        flowing() && time.nanos() - openedAt > TEMPERATURE_GRACE ? sorter.lacking() : List.of();
    if (lacking.isEmpty()) {
      gauges.withdraw("temperature");
    } else {
      gauges.notice(
          "temperature",
          "No good value from "
              + SensorNames.some(lacking)
              + ". The structure's temperature is taken without; check these tags.");
    }
  }
}
