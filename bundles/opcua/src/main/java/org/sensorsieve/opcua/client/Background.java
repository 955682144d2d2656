package org.sensorsieve.opcua.client;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Waiter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches what a server knows of new tags besides their live values: the units, and the past of
 * those that have a history. A historian can be slow, so this happens on a thread that lasts as
 * long as there is work. Its methods are for the reading thread.
 */
final class Background implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Background.class);
  private static final String UNITS = "EngineeringUnits";

  /** Tags whose properties are browsed in one search, which has a bound on its nodes. */
  private static final int TAGS_A_SEARCH = 1000;

  /** A unit is a symbol or a word; longer text is something else. */
  private static final int LONGEST_UNIT = 32;

  /** Milliseconds before a history that failed is asked for again, at first and at most. */
  private static final long FIRST_RETRY = 5000;

  private static final long LAST_RETRY = 900_000;

  /** The units of some tags and the pasts of some. */
  private record Job(Map<NodeId, List<TagFeed.Sensor>> tags, List<Wish> pasts) {}

  /**
   * A tag whose past is wanted.
   *
   * @param from empty until the feed has been asked
   * @param pause the milliseconds to wait if this attempt fails
   */
  private record Wish(NodeId tag, List<TagFeed.Sensor> sensors, OptionalLong from, long pause) {}

  private final Host host;
  private final Connection connection;
  private final Feed feed;
  private final Waiter waiter = new Waiter();
  private final Set<String> met = new HashSet<>();
  private final Set<NodeId> historied = new HashSet<>();
  private final Queue<Job> jobs = new ArrayDeque<>();
  private final Map<String, Shortfall> shortfalls = new ConcurrentHashMap<>();

  /** With the time at which each is due. */
  private final Map<Wish, Long> retries = new ConcurrentHashMap<>();

  private final Map<NodeId, List<TagFeed.Sensor>> redefined = new LinkedHashMap<>();
  private @Nullable Thread thread;

  Background(Host host, Connection connection, Feed feed) {
    this.host = host;
    this.connection = connection;
    this.feed = feed;
  }

  /** Takes the tags that are about to be subscribed to. Each is looked at once. */
  void offer(Map<NodeId, List<TagFeed.Sensor>> served) throws UaException {
    Map<NodeId, List<TagFeed.Sensor>> fresh = new LinkedHashMap<>(served);
    fresh
        .values()
        .removeIf(sensors -> sensors.stream().allMatch(sensor -> met.contains(sensor.name())));
    if (fresh.isEmpty()) {
      return;
    }
    List<NodeId> nodes = List.copyOf(fresh.keySet());
    List<DataValue> access = connection.read(nodes, AttributeId.AccessLevel);
    List<DataValue> historizing = connection.read(nodes, AttributeId.Historizing);
    List<Wish> asked = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      List<TagFeed.Sensor> sensors = Objects.requireNonNull(fresh.get(nodes.get(i)));
      sensors.forEach(sensor -> met.add(sensor.name()));
      if (Boolean.TRUE.equals(historizing.get(i).value().value())
          || (access.get(i).value().value() instanceof UByte level
              && AccessLevel.fromValue(level).contains(AccessLevel.HistoryRead))) {
        historied.add(nodes.get(i));
        // Values that are timed by their arrival have no past on that clock.
        if (host.reading().timestamps() != Timestamps.ARRIVAL && wantedFrom(sensors).isPresent()) {
          asked.add(new Wish(nodes.get(i), sensors, OptionalLong.empty(), FIRST_RETRY));
        }
      }
    }
    submit(new Job(fresh, asked));
  }

  /** Whether the server says that it keeps a tag's history. */
  boolean hasHistory(NodeId tag) {
    return historied.contains(tag);
  }

  /** Notes that the server has changed what a tag's values mean. */
  void redefine(NodeId tag, List<TagFeed.Sensor> sensors) {
    redefined.put(tag, sensors);
  }

  /**
   * Starts what is due, once the work in hand is done: units that may have changed, and histories
   * that failed.
   */
  void review() {
    if (busy()) {
      return;
    }
    List<Wish> due =
        retries.entrySet().stream()
            .filter(retry -> retry.getValue() <= Waiter.now())
            .map(Map.Entry::getKey)
            .toList();
    due.forEach(retries::remove);
    if (!due.isEmpty() || !redefined.isEmpty()) {
      submit(new Job(Map.copyOf(redefined), due));
      redefined.clear();
    }
  }

  /** By sensor, why its history was not read whole, where that has a given cause. */
  Map<String, String> shortfalls(Shortfall.Cause cause) {
    Map<String, String> reasons = new TreeMap<>();
    shortfalls.forEach(
        (sensor, shortfall) -> {
          if (shortfall.cause() == cause) {
            reasons.put(sensor, shortfall.why());
          }
        });
    return reasons;
  }

  synchronized boolean busy() {
    return thread != null;
  }

  @Override
  public void close() {
    waiter.stop();
    Thread working;
    synchronized (this) {
      working = thread;
    }
    try {
      if (working != null) {
        working.join(Connection.TIMEOUT);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void submit(Job job) {
    jobs.add(job);
    if (thread == null) {
      thread =
          MiloRuntime.thread(
              Thread.currentThread().getName().replaceFirst("-read$", "") + "-history", this::work);
      thread.start();
    }
  }

  private synchronized @Nullable Job take() {
    Job job = waiter.stopped() ? null : jobs.poll();
    thread = job == null ? null : thread;
    return job;
  }

  private void work() {
    Connection own = connection.lend(waiter);
    for (Job job = take(); job != null; job = take()) {
      try {
        readUnits(own, job.tags());
        HistoryReader reader =
            new HistoryReader(new HistoryCalls(own), host.reading().timestamps());
        for (Wish wish : job.pasts()) {
          readPast(reader, wish);
        }
      } catch (UaException | CancellationException e) {
        LOG.debug("The session with {} ended before its history was read", host.endpoint(), e);
      }
    }
  }

  private void readUnits(Connection own, Map<NodeId, List<TagFeed.Sensor>> tags)
      throws UaException {
    List<NodeId> nodes = List.copyOf(tags.keySet());
    try {
      for (int from = 0; from < nodes.size(); from += TAGS_A_SEARCH) {
        List<NodeId> some = nodes.subList(from, Math.min(nodes.size(), from + TAGS_A_SEARCH));
        Browser browser = new Browser(own);
        browser.prefetch(some);
        Map<NodeId, NodeId> properties = new LinkedHashMap<>();
        for (NodeId tag : some) {
          Optional.ofNullable(browser.list(tag).children().get(UNITS))
              .ifPresent(child -> properties.put(tag, child.node()));
        }
        Iterator<DataValue> values =
            own.read(List.copyOf(properties.values()), AttributeId.Value).iterator();
        for (NodeId tag : properties.keySet()) {
          String unit = unit(values.next().value().value());
          Objects.requireNonNull(tags.get(tag))
              .forEach(sensor -> feed.unit(sensor.position(), unit));
        }
      }
    } catch (UaException | UaRuntimeException e) {
      own.check();
      LOG.debug("The units of {} cannot be read", host.endpoint(), e);
    }
  }

  /** Some servers hold plain text where the specification has a structure. */
  private String unit(@Nullable Object property) {
    Object content =
        property instanceof ExtensionObject encoded && !encoded.isNull()
            ? encoded.decode(connection.client().getStaticEncodingContext())
            : property;
    content = content instanceof EUInformation units ? units.getDisplayName() : content;
    content = content instanceof LocalizedText words ? words.text() : content;
    return content instanceof String text && text.length() <= LONGEST_UNIT
        ? Cells.printable(text).strip()
        : "";
  }

  private void readPast(HistoryReader reader, Wish wish) throws UaException {
    List<TagFeed.Sensor> sensors = wish.sensors();
    // Asked again, since a tag may have turned out to be vibration meanwhile.
    OptionalLong from = wish.from().isPresent() ? wish.from() : wantedFrom(sensors);
    HistoryReader.Past read =
        from.isPresent()
            ? reader.read(wish.tag(), from.getAsLong(), Waiter.epochNanos())
            : new HistoryReader.Past(new TreeMap<>(), Optional.empty());
    NavigableMap<Long, TagValue> past = read.values();
    Optional<Shortfall> shortfall =
        read.shortfall()
            .map(
                own ->
                    past.isEmpty()
                        ? own
                        : new Shortfall(
                            own.cause(), own.why() + ", after " + past.size() + " values"));
    sensors.forEach(
        sensor -> shortfalls.compute(sensor.name(), (name, old) -> shortfall.orElse(null)));
    if (shortfall.filter(own -> own.cause() == Shortfall.Cause.FAILING).isPresent()) {
      retries.put(
          new Wish(wish.tag(), sensors, from, Math.min(LAST_RETRY, 2 * wish.pause())),
          Waiter.now() + wish.pause());
    }
    long[] times = past.keySet().stream().mapToLong(time -> time).toArray();
    for (TagFeed.Sensor sensor : sensors) {
      double[] values = past.values().stream().mapToDouble(sensor::number).toArray();
      // Blocks of samples, which are vibration, give no number.
      boolean any = Arrays.stream(values).anyMatch(Double::isFinite);
      feed.past(sensor.position(), any ? times : new long[0], any ? values : new double[0]);
    }
  }

  private OptionalLong wantedFrom(List<TagFeed.Sensor> sensors) {
    return sensors.stream().flatMapToLong(sensor -> feed.askPast(sensor.position()).stream()).min();
  }
}
