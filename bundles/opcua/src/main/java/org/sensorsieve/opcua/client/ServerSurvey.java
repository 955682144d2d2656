package org.sensorsieve.opcua.client;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.opcua.clock.TagClock;
import org.sensorsieve.opcua.session.Access;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Waiter;

/** A look at one server, with the very code that feeds a monitor. It only browses and reads. */
public final class ServerSurvey implements AutoCloseable {
  /** Sensors are judged by each other, so fewer than this are hardly what was meant. */
  public static final int FEWEST_SENSORS = 3;

  /** The milliseconds by which listening is prolonged while history is being read. */
  private static final long HISTORY_PATIENCE = 30_000;

  /**
   * A variable that the keys select.
   *
   * @param sensors none if it is no sensor, and one for each element if it holds channels
   * @param clock how its samples were timed
   * @param channels whether its arrays were read as blocks, and seem to hold channels
   * @param history whether the server says that it keeps its past
   */
  public record Use(
      List<String> sensors, Optional<TagClock.Finding> clock, boolean channels, boolean history) {}

  /**
   * What came of listening.
   *
   * @param uses by the variable's name in the inventory
   * @param sampling the longest interval that the server granted, in milliseconds
   * @param queue the shortest that the server granted
   */
  public record Outcome(Map<String, Use> uses, double sampling, long queue) {}

  private final Path pki;
  private final Connection connection;

  /**
   * Connects.
   *
   * @param settings a monitor's {@code opcua.} keys, without that prefix
   * @throws IllegalArgumentException naming a key that is wrong
   */
  public ServerSurvey(Map<String, String> settings, Path pki) throws UaException, IOException {
    this.pki = pki;
    connection = Connection.open(access(settings, pki), new Waiter());
  }

  /** How the keys reach the server. */
  public static Access access(Map<String, String> settings, Path pki) {
    return host(settings, pki).access();
  }

  private static Host host(Map<String, String> settings, Path pki) {
    return Host.parseAll(settings, pki).get(0);
  }

  /** The security mode and policy in use. */
  public String security() {
    return connection.security();
  }

  /** The variables below the folder of these keys. */
  public Inventory browse(Map<String, String> settings) throws UaException {
    return new Inventory(connection, host(settings, pki).reading().folder().orElseThrow());
  }

  /** Feeds the sensors of these keys for a while. */
  public Outcome listen(
      Map<String, String> settings, Inventory inventory, Feed feed, Duration length)
      throws UaException {
    Host host = host(settings, pki);
    MergedFeed roster = new MergedFeed(List.of(host), feed);
    ClientWarnings warnings = new ClientWarnings(host, feed::warn, feed::withdraw);
    try (Intake intake = new Intake(host, connection, roster, feed, warnings, new HashMap<>())) {
      intake.step(Optional.empty());
      for (long end = Waiter.now() + length.toMillis();
          Waiter.now() < end + (intake.background().busy() ? HISTORY_PATIENCE : 0); ) {
        intake.step(Optional.empty());
      }
      Set<NodeId> selected = new HashSet<>(intake.catalog().matches().variables().values());
      Set<NodeId> taken = new HashSet<>();
      Map<String, Use> uses = new LinkedHashMap<>();
      for (Inventory.Variable variable : inventory.variables()) {
        NodeId node = inventory.node(variable);
        // A tag with several names is used under the first.
        TagFeed tag = intake.tags().get(node);
        if (node != null && tag != null && taken.add(node)) {
          boolean channels = Advice.seemsChannels(tag, roster.positions().size());
          uses.put(
              variable.name(),
              new Use(
                  tag.names(),
                  Optional.of(tag.clock().finding()),
                  channels,
                  intake.background().hasHistory(node)));
        } else if (selected.contains(node)) {
          uses.put(variable.name(), new Use(List.of(), Optional.empty(), false, false));
        }
      }
      return new Outcome(uses, intake.items().sampling(), intake.items().queue());
    }
  }

  @Override
  public void close() {
    connection.close();
  }
}
