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
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Statuses;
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

  private record Job(Map<NodeId, List<TagFeed.Sensor>> tags, List<NodeId> historied) {}

  private final Host host;
  private final Connection connection;
  private final Feed feed;
  private final Waiter waiter = new Waiter();
  private final Set<String> met = new HashSet<>();
  private final Set<NodeId> historied = new HashSet<>();
  private final Queue<Job> jobs = new ArrayDeque<>();
  private final Map<String, String> refusals = new ConcurrentHashMap<>();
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
    List<NodeId> asked = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      List<TagFeed.Sensor> sensors = Objects.requireNonNull(fresh.get(nodes.get(i)));
      sensors.forEach(sensor -> met.add(sensor.name()));
      if (Boolean.TRUE.equals(historizing.get(i).value().value())
          || (access.get(i).value().value() instanceof UByte level
              && AccessLevel.fromValue(level).contains(AccessLevel.HistoryRead))) {
        historied.add(nodes.get(i));
        // Values that are timed by their arrival have no past on that clock.
        if (host.reading().timestamps() != Timestamps.ARRIVAL && wantedFrom(sensors).isPresent()) {
          asked.add(nodes.get(i));
        }
      }
    }
    submit(new Job(fresh, asked));
  }

  /** Whether the server says that it keeps a tag's history. */
  boolean hasHistory(NodeId tag) {
    return historied.contains(tag);
  }

  /** By sensor, the status with which its history was refused. */
  Map<String, String> refusals() {
    return new TreeMap<>(refusals);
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
        HistoryReader reader = new HistoryReader(own, host.reading().timestamps());
        for (NodeId tag : job.historied()) {
          readPast(own, reader, tag, Objects.requireNonNull(job.tags().get(tag)));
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

  private void readPast(
      Connection own, HistoryReader reader, NodeId tag, List<TagFeed.Sensor> sensors)
      throws UaException {
    NavigableMap<Long, TagValue> past = new TreeMap<>();
    // Asked again, since a tag may have turned out to be vibration meanwhile.
    OptionalLong from = wantedFrom(sensors);
    try {
      past = from.isPresent() ? reader.read(tag, from.getAsLong()) : past;
    } catch (UaException | UaRuntimeException e) {
      own.check();
      String status =
          Statuses.name(
              UaException.extractStatusCode(e)
                  .orElse(new StatusCode(StatusCodes.Bad_DecodingError)));
      sensors.forEach(sensor -> refusals.put(sensor.name(), status));
    }
    long[] times = past.keySet().stream().mapToLong(time -> time).toArray();
    for (TagFeed.Sensor sensor : sensors) {
      double[] values =
          past.values().stream().mapToDouble(value -> value.number(sensor.element())).toArray();
      // Blocks of samples, which are vibration, give no number.
      boolean any = Arrays.stream(values).anyMatch(Double::isFinite);
      feed.past(sensor.position(), any ? times : new long[0], any ? values : new double[0]);
    }
  }

  private OptionalLong wantedFrom(List<TagFeed.Sensor> sensors) {
    return sensors.stream().flatMapToLong(sensor -> feed.askPast(sensor.position()).stream()).min();
  }
}
