package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.config.Settings;
import org.sensorsieve.monitor.host.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A monitor's subscription to its source, and whether data comes through. For one thread. */
final class SourceLink {
  private record Wish(Source source, Map<String, String> settings) {}

  private static final Logger LOG = LoggerFactory.getLogger(SourceLink.class);
  private static final long RETRY = 5_000_000_000L;

  /** The first sample may take so many times as long as a later one. */
  private static final int FIRST_GRACE = 3;

  private final String monitor;
  private final Time time;
  private final Gauges gauges;
  private volatile Inlet inlet = new Inlet();
  private @Nullable Wish wish;
  private @Nullable Subscription subscription;
  private Optional<String> refusal = Optional.empty();
  private Optional<String> down = Optional.empty();
  private Set<String> wanted = Set.of();
  private long openedAt;
  private long heardAt;
  private boolean everHeard;
  private boolean heardWhileDown;
  private boolean lost;
  private String fault = "";

  SourceLink(String monitor, Time time, Gauges gauges) {
    this.monitor = monitor;
    this.time = time;
    this.gauges = gauges;
    heardAt = time.nanos();
  }

  /** Opens, keeps or closes the subscription as the source and the settings now stand. */
  Inlet.Poll poll(Optional<Source> source, Settings settings) {
    Wish now = source.map(found -> new Wish(found, settings.sourceSettings())).orElse(null);
    if (!Objects.equals(now, wish)) {
      close();
      wish = now;
      open();
    } else if (subscription == null && time.nanos() - openedAt > RETRY) {
      open();
    }
    Inlet.Poll poll =
        subscription == null
            ? Inlet.Poll.NOTHING
            : inlet.poll(time.nanos(), settings.lateness(), settings.stale(), gauges::add);
    poll.notices().forEach(gauges::notice);
    judge(poll, settings.stale());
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

  /** Whether nothing has arrived for so long. */
  boolean quietFor(Duration limit) {
    return time.nanos() - heardAt > limit.toNanos();
  }

  /** Why the link's alarm is active: all of the link is lost, or the source misses a part of it. */
  Optional<String> fault() {
    return lost || (everHeard && down.isPresent()) ? Optional.of(fault) : Optional.empty();
  }

  /** The source's last word on a link that is not up. */
  Optional<String> down() {
    return down.map(Words::sentence);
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
      subscription.want(sensors);
    } catch (RuntimeException e) {
      gauges.notice("want", "The source cannot change what it reads: " + Words.cause(e));
    }
  }

  void close() {
    inlet.close();
    if (subscription != null) {
      try {
        subscription.close();
      } catch (RuntimeException | LinkageError e) {
        LOG.warn("The source of {} failed to close", monitor, e);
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
      subscription = wish.source().open(monitor, wish.settings(), fresh);
      inlet = fresh;
    } catch (IllegalArgumentException | InputException e) {
      fresh.close();
      refusal = Optional.of(Words.cause(e));
    } catch (RuntimeException | LinkageError e) {
      fresh.close();
      down = Optional.of("The source failed to start: " + Words.cause(e));
    }
  }

  private void judge(Inlet.Poll poll, Duration stale) {
    if (subscription != null) {
      down = poll.down();
    }
    if (poll.heard()) {
      everHeard = true;
      heardAt = time.nanos();
    }
    heardWhileDown = down.isPresent() && (heardWhileDown || poll.heard());
    Duration limit = everHeard ? stale : stale.multipliedBy(FIRST_GRACE);

    lost =
        refusal.isEmpty()
            && (quietFor(limit) || (everHeard && down.isPresent() && !heardWhileDown));
    fault = down().orElse("No data has arrived for more than " + Words.seconds(limit) + ".");
  }
}
