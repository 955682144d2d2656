package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * The sensors that a server's settings select, and why the other tags that they select are none. A
 * tag whose type does not tell, and that has no value yet, stays undecided until it is given one.
 */
final class Catalog {
  /** In place of an element, for a sensor that has a whole tag to itself. */
  static final int WHOLE = -1;

  /** More elements than a monitor can judge are samples, whatever the key says. */
  private static final int MOST_CHANNELS = 10_000;

  /** Where a sensor's values come from: a tag, an element of it, or a field of it. */
  record Origin(NodeId node, int element, String field) {
    Origin(NodeId node, int element) {
      this(node, element, "");
    }
  }

  private record Named(Optional<NodeId> node, Optional<Address.Elements> elements) {}

  private final Host host;
  private final Predicate<String> channels;
  private final Matches matches;
  private final Map<String, TagShape> shapes;
  private final Map<String, NodeId> inFolder = new LinkedHashMap<>();
  private final Map<String, Named> named = new LinkedHashMap<>();
  private final Map<String, Optional<Origin>> sensors = new LinkedHashMap<>();
  private final Map<NodeId, String> undecided = new LinkedHashMap<>();
  private final Map<String, String> unusable = new LinkedHashMap<>();

  /**
   * Searches the server.
   *
   * @param shapes what each tag was last seen to hold, by name; it is kept up to date
   */
  Catalog(Host host, Browser browser, Map<String, TagShape> shapes) throws UaException {
    this.host = host;
    this.shapes = shapes;
    Host.Reading reading = host.reading();
    Predicate<String> chosen = Matches.anyOf(reading.channels());
    String prefix = reading.prefix();
    channels =
        name ->
            chosen.test(name)
                || (name.startsWith(prefix) && chosen.test(name.substring(prefix.length())));
    matches = new Matches(browser);
    if (reading.folder().isPresent()) {
      Optional<NodeId> folder = browser.resolve(reading.folder().get());
      if (folder.isPresent()) {
        matches.search(folder.get(), reading.pattern());
      }
    }
    matches.variables().forEach((name, node) -> inFolder.put(prefix + name, node));
    for (Map.Entry<String, Address> tag : reading.tags().entrySet()) {
      named.put(tag.getKey(), locate(browser, tag.getValue()));
    }
    readShapes(browser);
    sort();
  }

  /** Many servers have nodes with names such as {@code Data[3]}, and those come first. */
  private static Named locate(Browser browser, Address address) throws UaException {
    Optional<Address.Elements> elements = address.elements();
    return elements.isEmpty() || browser.find(address).isPresent()
        ? new Named(browser.resolve(address), Optional.empty())
        : new Named(browser.resolve(elements.get().array()), elements);
  }

  private void readShapes(Browser browser) throws UaException {
    Map<String, NodeId> tags = new LinkedHashMap<>(inFolder);
    named.forEach(
        (name, tag) ->
            tag.node().filter(id -> channels.test(name)).ifPresent(id -> tags.put(name, id)));
    shapes.keySet().retainAll(tags.keySet());
    List<String> names = List.copyOf(tags.keySet());
    List<DataValue> types = browser.read(List.copyOf(tags.values()), AttributeId.DataType);
    List<String> doubtful = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      Object type = types.get(i).value().value();
      Optional<TagShape> typed = TagShape.ofType(type);
      boolean number = typed.filter(TagShape::usable).isPresent();
      if (number && !channels.test(name)) {
        shapes.put(name, TagShape.NUMBER);
      } else {
        typed
            .filter(shape -> !number && !mayHoldNumbers(name, type))
            .ifPresent(shape -> shapes.put(name, shape));
        doubtful.add(name);
      }
    }
    List<DataValue> values =
        browser.read(doubtful.stream().map(tags::get).toList(), AttributeId.Value);
    for (int i = 0; i < doubtful.size(); i++) {
      String name = doubtful.get(i);
      Object content = browser.content(values.get(i));
      TagShape.ofValue(content)
          .filter(shape -> !(content instanceof String && mayHoldNumbers(name, NodeIds.String)))
          .ifPresent(shape -> shapes.put(name, shape));
    }
  }

  /** Text that has spelt a number stays a sensor while it says "ERR", or nothing. */
  private boolean mayHoldNumbers(String name, @Nullable Object type) {
    TagShape seen = shapes.get(name);
    return seen != null
        && seen.usable()
        && (NodeIds.String.equals(type) || NodeIds.Structure.equals(type));
  }

  /** Takes note of a tag's value, and says whether that has decided it. */
  boolean learn(NodeId tag, @Nullable Object value) {
    String name = undecided.get(tag);
    Optional<TagShape> shape = name == null ? Optional.empty() : TagShape.ofValue(value);
    if (name == null || shape.isEmpty()) {
      return false;
    }
    shapes.put(name, shape.get());
    sort();
    return true;
  }

  private void sort() {
    sensors.clear();
    undecided.clear();
    unusable.clear();
    unusable.putAll(matches.clashes());
    Map<String, Optional<Origin>> chosen = new LinkedHashMap<>();
    named.forEach((name, tag) -> chosen.putAll(sensorsOf(name, tag)));
    Set<Origin> renamed = new HashSet<>();
    chosen.values().forEach(origin -> origin.ifPresent(renamed::add));
    Set<NodeId> claimed = renamed.stream().map(Origin::node).collect(Collectors.toSet());
    inFolder.forEach(
        (name, node) -> {
          // Naming a tag of the folder renames it: read twice, it would vouch for itself.
          if (!claimed.contains(node) || (channels.test(name) && !renamed.contains(whole(node)))) {
            sensorsOf(name, node)
                .forEach(
                    (sensor, origin) -> {
                      if (origin.filter(renamed::contains).isEmpty()) {
                        sensors.put(sensor, origin);
                      }
                    });
          }
        });
    sensors.putAll(chosen);
    dropAliases();
  }

  private void dropAliases() {
    Map<Origin, String> first = new HashMap<>();
    for (Map.Entry<String, Optional<Origin>> sensor : new ArrayList<>(sensors.entrySet())) {
      String name = sensor.getKey();
      sensor
          .getValue()
          .map(origin -> first.putIfAbsent(origin, name))
          .ifPresent(
              twin -> {
                sensors.remove(name);
                unusable.put(name, "the same tag as " + twin);
              });
    }
  }

  private Map<String, Optional<Origin>> sensorsOf(String name, Named tag) {
    if (tag.elements().isPresent()) {
      Address.Elements range = tag.elements().get();
      return range.single()
          ? Map.of(name, tag.node().map(node -> new Origin(node, range.first())))
          : elements(name, tag.node(), range.first(), range.last());
    }
    return channels.test(name) && tag.node().isPresent()
        ? sensorsOf(name, tag.node().get())
        : Map.of(name, tag.node().map(Catalog::whole));
  }

  private Map<String, Optional<Origin>> sensorsOf(String name, NodeId node) {
    TagShape shape = shapes.get(name);
    if (shape == null) {
      undecided.put(node, name);
    } else if (!shape.usable()) {
      unusable.put(name, shape.flaw());
    } else if (!shape.fields().isEmpty()) {
      Map<String, Optional<Origin>> fields = new LinkedHashMap<>();
      shape.fields().stream()
          .limit(MOST_CHANNELS)
          .forEach(
              field -> fields.put(name + "." + field, Optional.of(new Origin(node, WHOLE, field))));
      return fields;
    } else if (shape.length() == 0 || !channels.test(name)) {
      return Map.of(name, Optional.of(whole(node)));
    } else if (shape.length() > MOST_CHANNELS) {
      unusable.put(name, "more than " + MOST_CHANNELS + " channels");
    } else {
      return elements(name, Optional.of(node), 0, shape.length() - 1);
    }
    return Map.of();
  }

  private static Map<String, Optional<Origin>> elements(
      String name, Optional<NodeId> array, int first, int last) {
    Map<String, Optional<Origin>> elements = new LinkedHashMap<>();
    IntStream.rangeClosed(first, last)
        .forEach(i -> elements.put(name + "[" + i + "]", array.map(node -> new Origin(node, i))));
    return elements;
  }

  private static Origin whole(NodeId node) {
    return new Origin(node, WHOLE);
  }

  /** By name; a sensor that the keys name may have no tag. */
  Map<String, Optional<Origin>> sensors() {
    return sensors;
  }

  /** Whether a sensor is this server's, also if only a subscription has shown that. */
  boolean has(String sensor) {
    String tag = sensor.replaceFirst("\\[\\d+]$", "");
    return sensors.containsKey(sensor)
        || undecided.containsValue(sensor)
        || undecided.containsValue(tag);
  }

  /** The names of the tags that are undecided. */
  Map<NodeId, String> undecided() {
    return undecided;
  }

  /** The tags that can be no sensors, by name, with the reason. */
  Map<String, String> unusable() {
    return unusable;
  }

  /** Every tag that is a sensor's or may turn out to be. */
  Set<NodeId> tags() {
    Set<NodeId> tags = new HashSet<>(undecided.keySet());
    sensors.values().forEach(origin -> origin.map(Origin::node).ifPresent(tags::add));
    return tags;
  }

  Matches matches() {
    return matches;
  }

  /** Throws if the folder is missing, or nothing in it can ever be a sensor. */
  void requireFolder(Browser browser) throws UaException {
    Optional<Address> folder = host.reading().folder();
    if (folder.isEmpty() || (!inFolder.isEmpty() && !(sensors.isEmpty() && undecided.isEmpty()))) {
      return;
    }
    String problem;
    if (browser.find(folder.get()).isEmpty()) {
      problem = "was not found; " + browser.alternatives(folder.get());
    } else if (!sensors.isEmpty()) {
      return;
    } else if (matches.withheld().containsKey("")) {
      problem =
          "may not be browsed (%s); give the login that right, or name the tags with %stag.NAME"
              .formatted(matches.withheld().get(""), host.keys());
    } else {
      List<String> held = new ArrayList<>(ClientWarnings.withReasons(unusable));
      held.addAll(ClientWarnings.withReasons(matches.withheld()));
      held.addAll(matches.passedOver());
      problem =
          "has no numeric tag that matches %spattern = %s; it holds %s. sieve probe finds a pattern"
              .formatted(host.keys(), host.reading().pattern(), ClientWarnings.some(held));
    }
    throw new UaException(
        StatusCodes.Bad_NotFound, host.keys() + "folder: " + folder.get() + " " + problem);
  }
}
