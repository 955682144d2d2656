package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.opcua.clock.Periods;
import org.sensorsieve.opcua.clock.TagValue;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Statuses;
import org.sensorsieve.opcua.session.Waiter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The reading of one server during one subscription: finds the tags, keeps an item on each, and
 * hands on their values. Times are in milliseconds. For one thread.
 */
final class Intake implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

  /** Between searches while a known tag is missing; a server may still be loading it. */
  private static final long SEARCH_SOON = 5000;

  /** Between searches for tags that are new, or whose node id has changed. */
  private static final long SEARCH_LATER = 60_000;

  /** The pause after a search is at least so many times as long as the search. */
  private static final int SEARCH_REST = 10;

  /** The wait for the first values of undecided tags, so that sensors are declared only once. */
  private static final long FIRST_VALUES = 2000;

  private static final long REVIEW = 500;

  /** The bit of a status with which a server says that a unit or a range has changed. */
  private static final long SEMANTICS_CHANGED = 0x4000;

  private final Host host;
  private final Connection connection;
  private final MergedFeed roster;
  private final Feed feed;
  private final ClientWarnings warnings;
  private final Advice advice;
  private final Map<String, TagShape> shapes;
  private final Publications publications;
  private final Items items;
  private final Background background;
  private final Contents contents;
  private final Periods periods = new Periods();
  private final long began;
  private Catalog catalog;
  private Map<NodeId, TagFeed> tags = Map.of();
  private Optional<Set<String>> wanted = Optional.empty();
  private int declared;
  private boolean stale = true;
  private boolean announced;
  private boolean complete;
  private Set<String> passedOver = Set.of();
  private long searched;
  private long searchRest;
  private long reviewed;
  private long now;

  /** Takes what the tags were last seen to hold, and keeps that up to date. */
  Intake(
      Host host,
      Connection connection,
      MergedFeed roster,
      Feed feed,
      ClientWarnings warnings,
      Map<String, TagShape> shapes)
      throws UaException {
    this.host = host;
    this.connection = connection;
    this.roster = roster;
    this.feed = feed;
    this.warnings = warnings;
    this.shapes = shapes;
    advice = new Advice(host, warnings);
    advice.onAddresses();
    catalog = search();
    publications = new Publications(connection, host.reading().publishing(), warnings);
    items = new Items(host, connection, publications, warnings);
    background = new Background(host, connection, feed);
    contents = new Contents(connection);
    began = Waiter.now();
    reviewed = began - REVIEW;
  }

  /** Does what is due, and hands on the values that come within a moment. */
  void step(Optional<Set<String>> nowWanted) throws UaException {
    if (Waiter.now() - reviewed >= REVIEW) {
      review();
      reviewed = Waiter.now();
    }
    if (!announced && (catalog.undecided().isEmpty() || Waiter.now() - began >= FIRST_VALUES)) {
      announced = true;
      stale = true;
    }
    if (stale || !nowWanted.equals(wanted) || declared != roster.positions().size()) {
      wanted = nowWanted;
      subscribe();
    }
    now = Waiter.now();
    publications.receive(this::deliver);
  }

  private void review() throws UaException {
    long idle = Waiter.now() - searched;
    boolean disturbed = items.disturbed();
    if (idle >= Math.max(searchRest, disturbed || !complete ? SEARCH_SOON : SEARCH_LATER)) {
      searchAgain(disturbed);
    } else if (!disturbed && items.anyDue()) {
      stale = true;
    }
    long time = Waiter.epochNanos();
    tags.values().forEach(tag -> tag.clock().poll(time));
    advice.onValues(tags.values(), declared);
    background.review();
    for (Shortfall.Cause cause : Shortfall.Cause.values()) {
      warnings.about(
          "history " + cause,
          ClientWarnings.withReasons(background.shortfalls(cause)),
          "the history of %s cannot be read, so their data is collected live and outages stay gaps; "
              + cause.cure);
    }
    warnings.security(connection);
    warnings.renew();
  }

  private void searchAgain(boolean needed) throws UaException {
    stale = true;
    try {
      catalog = search();
    } catch (UaException e) {
      if (needed) {
        throw e;
      }
      // Values that flow are not given up because a busy server fails a routine search.
      LOG.debug("The search of {} failed", host.endpoint(), e);
      searched = Waiter.now();
    }
  }

  private Catalog search() throws UaException {
    long start = Waiter.now();
    Browser browser = new Browser(connection);
    Catalog found = new Catalog(host, browser, shapes);
    found.requireFolder(browser);
    searched = Waiter.now();
    searchRest = Math.min(SEARCH_LATER, SEARCH_REST * (searched - start));
    return found;
  }

  private void subscribe() throws UaException {
    stale = false;
    if (announced) {
      roster.found(host, catalog.sensors().keySet());
    }
    Map<String, Integer> positions = roster.positions();
    declared = positions.size();
    List<String> missing = new ArrayList<>();
    Map<NodeId, List<TagFeed.Sensor>> served = new LinkedHashMap<>();
    for (String name : roster.sensorsOf(host)) {
      Integer position = positions.get(name);
      if (position == null || wanted.filter(only -> !only.contains(name)).isPresent()) {
        continue;
      }
      Optional<Catalog.Origin> origin = catalog.sensors().getOrDefault(name, Optional.empty());
      if (origin.isPresent()) {
        served
            .computeIfAbsent(origin.get().node(), tag -> new ArrayList<>())
            .add(new TagFeed.Sensor(name, position, origin.get().element(), origin.get().field()));
      } else {
        String why = catalog.unusable().getOrDefault(name, "not found");
        missing.add(name + " (" + why + ")");
        roster.bad(
            position, new MergedFeed.BadQuality("Its tag cannot be read: " + why + ".", false));
      }
    }
    serve(served);
    background.offer(served);
    Set<NodeId> monitored = new LinkedHashSet<>(served.keySet());
    monitored.addAll(catalog.undecided().keySet());
    Map<NodeId, StatusCode> refused = items.monitor(monitored);
    tags.forEach(
        (node, tag) -> {
          StatusCode status = refused.get(node);
          if (status != null) {
            tag.refused(TagFeed.reported(status));
            tag.sensors()
                .forEach(one -> missing.add(one.name() + " (" + Statuses.name(status) + ")"));
          }
        });
    complete = missing.isEmpty();
    if (announced) {
      report(missing, refused);
    }
  }

  /** A tag that stays keeps its feed, with all that is known of its clock. */
  private void serve(Map<NodeId, List<TagFeed.Sensor>> served) {
    Map<NodeId, TagFeed> next = new LinkedHashMap<>();
    served.forEach(
        (node, sensors) -> {
          TagFeed tag =
              Objects.requireNonNullElseGet(
                  tags.get(node),
                  () -> new TagFeed(feed, roster, host.reading().timestamps(), periods));
          tag.serve(sensors);
          next.put(node, tag);
        });
    tags = next;
  }

  private void report(List<String> missing, Map<NodeId, StatusCode> refused) {
    warnings.about(
        "missing", missing, "cannot subscribe to %s; check the tags and their access rights");
    advice.onCatalog(catalog, refused);
    if (!catalog.matches().passedOver().equals(passedOver)) {
      passedOver = catalog.matches().passedOver();
      LOG.info(
          "{}: {} also holds what {}pattern does not select: {}",
          host.endpoint(),
          host.reading().folder().orElseThrow(),
          host.keys(),
          ClientWarnings.some(passedOver));
    }
    if (roster.sensorsOf(host).isEmpty()) {
      roster.down(
          host,
          host.endpoint()
              + ": no tag has a number yet: "
              + ClientWarnings.some(catalog.undecided().values()));
    } else {
      roster.up(host);
    }
  }

  private void deliver(int handle, DataValue sent, long arrival) {
    TagValue value = contents.plain(sent, arrival);
    NodeId node = items.admit(handle, value, sent.statusCode(), now);
    if (node == null) {
      return;
    }
    if (sent.statusCode().isOverflowSet()) {
      warnings.passing(
          "overflow",
          "the server's queue overflowed and samples were lost; raise %squeue or lower %spublishing"
              .formatted(host.keys(), host.keys()));
    }
    TagFeed tag = tags.get(node);
    if (tag != null) {
      if ((sent.statusCode().value() & SEMANTICS_CHANGED) != 0) {
        background.redefine(node, tag.sensors());
        warnings.passing(
            "semantics",
            "the server has changed the unit or the range of "
                + ClientWarnings.some(tag.names())
                + "; if the readings have another scale now, retrain");
      }
      tag.accept(value, sent.statusCode());
    } else {
      stale |= catalog.learn(node, value.content());
    }
  }

  Catalog catalog() {
    return catalog;
  }

  Background background() {
    return background;
  }

  Items items() {
    return items;
  }

  Map<NodeId, TagFeed> tags() {
    return tags;
  }

  @Override
  public void close() {
    background.close();
    publications.close();
  }
}
