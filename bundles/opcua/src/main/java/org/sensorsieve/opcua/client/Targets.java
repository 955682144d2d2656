package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.sensorsieve.opcua.session.Connection;

/** The tags on one server that a monitor's verdicts are written to. */
final class Targets {
  /** What a tag shows. */
  enum Role {
    FLAG,
    VALID,
    HEARTBEAT
  }

  /** A tag that exists and may be written; the heartbeat's sensor is empty text. */
  record Target(Role role, String sensor, Address address, NodeId node, TagType type) {}

  private record Wish(Role role, String sensor, Address address) {}

  private final List<Target> usable = new ArrayList<>();
  private final List<String> unusable = new ArrayList<>();
  private final Set<String> flagged = new HashSet<>();

  Targets(Host host, Connection connection, List<String> sensors) throws UaException {
    Browser browser = new Browser(connection);
    Catalog read = new Catalog(host, browser, new HashMap<>());
    Set<NodeId> sensorTags = read.tags();
    List<Wish> wishes = wishes(host, sensors, read);
    List<NodeId> nodes = new ArrayList<>();
    for (Wish wish : wishes) {
      nodes.add(browser.resolve(wish.address()).orElse(NodeId.NULL_VALUE));
    }
    List<DataValue> types = connection.read(nodes, AttributeId.DataType);
    List<DataValue> values = connection.read(nodes, AttributeId.Value);
    Set<NodeId> taken = new HashSet<>();
    for (int i = 0; i < wishes.size(); i++) {
      Wish wish = wishes.get(i);
      if (wish.role() == Role.FLAG) {
        flagged.add(wish.sensor());
      }
      Optional<TagType> type = TagType.of(types.get(i), values.get(i));
      if (types.get(i).statusCode().isBad()) {
        unusable.add(wish.address() + " (not found)");
      } else if (sensorTags.contains(nodes.get(i))) {
        unusable.add(wish.address() + " (it is a sensor's tag)");
      } else if (type.isEmpty()) {
        unusable.add(wish.address() + " (neither a Boolean nor a number)");
      } else if (!taken.add(nodes.get(i))) {
        unusable.add(wish.address() + " (configured twice)");
      } else {
        usable.add(
            new Target(wish.role(), wish.sensor(), wish.address(), nodes.get(i), type.get()));
      }
    }
  }

  private static List<Wish> wishes(Host host, List<String> sensors, Catalog own) {
    Host.Writing writing = host.writing();
    String prefix = host.reading().prefix();
    List<Wish> wishes = new ArrayList<>();
    for (String sensor : sensors) {
      // A server with sensors of its own takes the flags of those alone, under its own names.
      boolean foreign = host.reading().any() && !own.has(sensor);
      String local = sensor.startsWith(prefix) ? sensor.substring(prefix.length()) : sensor;
      Address named = writing.flag().get(sensor);
      if (named != null) {
        wishes.add(new Wish(Role.FLAG, sensor, named));
      } else if (!foreign && writing.flags().isPresent()) {
        wishes.add(new Wish(Role.FLAG, sensor, writing.flags().get().forSensor(local)));
      }
      if (!foreign && writing.valid().isPresent()) {
        wishes.add(new Wish(Role.VALID, sensor, writing.valid().get().forSensor(local)));
      }
    }
    writing.heartbeat().ifPresent(tag -> wishes.add(new Wish(Role.HEARTBEAT, "", tag)));
    return wishes;
  }

  /** Whether a flag tag is configured for the sensor, usable or not. */
  boolean hasFlag(String sensor) {
    return flagged.contains(sensor);
  }

  List<Target> usable() {
    return usable;
  }

  /** The configured tags that cannot be written, each with the reason. */
  List<String> unusable() {
    return unusable;
  }
}
