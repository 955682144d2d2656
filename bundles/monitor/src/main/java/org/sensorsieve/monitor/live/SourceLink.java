package org.sensorsieve.monitor.live;

import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Wildcards;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.config.MonitorSettings;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.Census;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;
import org.sensorsieve.monitor.route.Inflow;
import org.sensorsieve.monitor.route.Routing;
import org.sensorsieve.monitor.route.TagRouter;
import org.sensorsieve.monitor.route.TagSorter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A monitor's subscription to its source, and whether data comes through. For one thread. */
final class SourceLink {
  private record Wish(
      Source source, Map<String, String> settings, Wildcards temperatureTags, Wildcards inputs) {}

  private static final Logger LOG = LoggerFactory.getLogger(SourceLink.class);
  private static final long RETRY = 5_000_000_000L;

  /** The first sample may take so many times as long as a later one. */
  private static final int FIRST_GRACE = 3;

  /** A slow tag may take so long to send its first value. */
  private static final long TEMPERATURE_GRACE = 60_000_000_000L;

  private final String monitor;
  private final Time time;
  private final Gauges gauges;
  private final SlowTagLogs levels;
  private volatile TagRouter router;
  private volatile TagSorter sorter;
  private DescribedFeed described;
  private Routing routing = Routing.NONE;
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

  /** Whether a group is silent while others are not. */
  private boolean partial;

  private String fault = "";

  SourceLink(String monitor, Time time, Gauges gauges, SlowTagLogs levels) {
    this.levels = levels;
    router = new TagRouter(levels, time, routing);
    sorter = new TagSorter(router, Wildcards.parse(""), Wildcards.parse(""));
    described = new DescribedFeed(sorter, router::presort, gauges);
    this.monitor = monitor;
    this.time = time;
    this.gauges = gauges;
    heardAt = time.nanos();
    valueAt = heardAt;
  }

  /**
   * Opens, keeps or closes the subscription as the source, the settings and the model now stand.
   */
  Inflow poll(Optional<Source> source, MonitorSettings settings, List<Model> groups) {
    routing = new Routing(groups, settings.learning().kind(), settings.sleeps());
    levels.reach(settings.learning().history());
    Wish now =
        source
            .map(
                found ->
                    new Wish(
                        found,
                        settings.sourceSettings(),
                        settings.temperatureTags(),
                        // Only among temperatures do the inputs change what is passed on.
                        settings.temperatureTags().patterns().isEmpty()
                            ? settings.temperatureTags()
                            : settings.learning().inputs()))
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
    router.follow(routing);
    if (sleeps && quiet) {
      double burstRate =
          settings.burstRate() > 0 ? settings.burstRate() : described.rateOfVibration().orElse(0);
      router.rest(
          burstRate > 0
              ? burstRate
              : groups.stream()
                  .filter(group -> group.kind() == ModelKind.VIBRATION)
                  .mapToDouble(Model::rate)
                  .findFirst()
                  .orElse(Double.NaN));
    }
    Inflow inflow =
        subscription == null
            ? Inflow.NOTHING
            : router.poll(settings.lateness(), settings.stale(), gauges::add, gauges::notice);
    boolean streaming = inflow.streams().stream().anyMatch(stream -> stream.poll().heard());
    paused = quiet && !streaming;
    valueAt = streaming ? time.nanos() : valueAt;
    return inflow;
  }

  /** Gives slowly sampled tags a grid, as they have turned out to be vibration. */
  void promote(SlowGroup group) {
    router.promote(group);
  }

  /** Whether the source declares a tag to be of a kind. */
  Predicate<String> declared(Tag.Kind kind) {
    return tag -> described.is(tag, kind);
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

  /**
   * Whether data has come through this subscription, if only old data, and the link is still up.
   */
  boolean delivered() {
    return flowing() || (everHeard && down.isEmpty());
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
    return lost || partial || (everHeard && down.isPresent() && !sleeps)
        ? Optional.of(fault)
        : Optional.empty();
  }

  /** The source's last word on a link that is not up. */
  Optional<String> down() {
    return down.map(Wording::sentence);
  }

  /** May be called from any thread. */
  List<String> warnings() {
    return router.warnings();
  }

  /** Tells the source of a change; at first it reads all sensors untold. */
  void want(Set<String> sensors, boolean all) {
    if (subscription == null || sensors.equals(wanted) || (all && wanted.isEmpty())) {
      return;
    }
    wanted = sensors;
    router.want(sensors);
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
    router.close();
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
    TagRouter fresh = new TagRouter(levels, time, routing);
    refusal = Optional.empty();
    try {
      TagSorter feed = new TagSorter(fresh, wish.temperatureTags(), wish.inputs());
      DescribedFeed front = new DescribedFeed(feed, fresh::presort, gauges);
      subscription = wish.source().open(monitor, wish.settings(), front);
      described = front;
      router = fresh;
      sorter = feed;
    } catch (IllegalArgumentException | InputException e) {
      fresh.close();
      refusal = Optional.of(Wording.cause(e));
    } catch (RuntimeException | LinkageError e) {
      fresh.close();
      down = Optional.of("The source failed to start: " + Wording.cause(e));
    }
  }

  /**
   * Judges the link by a poll. A network that sleeps may drop its link in a rest, so only its
   * bursts count.
   */
  Presence judge(Inflow inflow, SensorMatch roster, Census census, MonitorSettings settings) {
    if (subscription != null) {
      down = inflow.down();
    }
    boolean streaming =
        inflow.streams().stream()
            .anyMatch(stream -> sleeps ? !stream.poll().chunks().isEmpty() : stream.poll().heard());
    if (streaming || (inflow.heard() && (!sleeps || inflow.streams().isEmpty()))) {
      everHeard = true;
      heardAt = time.nanos();
    }
    Duration limit = limit(everHeard, settings);
    Presence presence =
        Presence.of(
            inflow,
            roster,
            census,
            levels,
            settings.stale(),
            stream -> silence(stream, inflow.streams().size(), settings));
    // Before any value, only slow tags of a model are known to be worth a longer wait.
    boolean mute = !everHeard && quietFor(limit) && (roster.slow().isEmpty() || down.isPresent());
    boolean wasLost = lost;
    lost =
        refusal.isEmpty()
            && (mute
                || presence.allSilent()
                || (everHeard && down.isPresent() && !inflow.heardWhileDown() && !sleeps));
    partial = !lost && !presence.silences().isEmpty();
    boolean unexplained =
        down.isEmpty()
            && !inflow.streams().isEmpty()
            && inflow.streams().stream().allMatch(stream -> stream.poll().badQuality().isEmpty());
    silences += lost && !wasLost && unexplained ? 1 : 0;
    String silence =
        presence.silences().stream()
            .findFirst()
            .orElse((sleeps ? "A burst was missed. " : "") + noData("", limit));
    fault =
        sleeps
            ? (silence + " " + down().orElse("")).strip()
            : down()
                .orElse(
                    silence
                        + (silences > 1 && unexplained
                            ? " If the network sleeps between bursts, set burst.interval.seconds."
                            : ""));
    warnOfTemperatures();
    return presence;
  }

  private Optional<String> silence(Inflow.Flow stream, int streams, MonitorSettings settings) {
    Duration limit = limit(stream.begun(), settings);
    if (stream.silence().compareTo(limit) <= 0) {
      return Optional.empty();
    }
    // Only where other tags report does it help to say which do not.
    String silence =
        noData(
            streams > 1 || !quietFor(limit)
                ? " from " + SensorNames.some(stream.poll().sensors())
                : "",
            limit);
    return Optional.of(
        sleeps
            ? ("A burst was missed. " + silence + " " + stream.poll().badQuality().orElse(""))
                .strip()
            : stream.poll().badQuality().orElse(silence));
  }

  private static Duration limit(boolean begun, MonitorSettings settings) {
    return settings.stale().multipliedBy(begun ? 1 : FIRST_GRACE).plus(settings.longestRest());
  }

  private static String noData(String whence, Duration limit) {
    return "No data has arrived"
        + whence
        + " for more than "
        + Durations.inWords(limit.toMillis() / 1000.0)
        + ".";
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
