package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Statuses;

/**
 * Every variable below a folder, whatever the keys select: what an integrator gets to choose from.
 */
public final class Inventory {
  /** Deeper than the tag trees of plants, and shallow enough to end in a generated one. */
  private static final int MOST_LEVELS = 10;

  /** So many objects with a variable of one name are the sensors of a folder. */
  private static final int FEWEST_SIBLINGS = 3;

  /** Measurements are mostly floating point; flags, counters and states are whole numbers. */
  private static final double WEIGHT_OF_OTHERS = 0.1;

  /** Where each sensor is an object, its reading is mostly called so, and its limits are not. */
  private static final Pattern USUAL_PATTERN = Pattern.compile("(?i)\\*(/(.*value|val|pv|out))?");

  private static final double WEIGHT_OF_UNUSUAL = 0.5;

  /**
   * A variable.
   *
   * @param path the browse names below the folder
   * @param flaw why it can be no sensor, or empty text
   */
  public record Variable(List<String> path, String type, String flaw, boolean property) {
    public String name() {
      return String.join("/", path);
    }

    private double weight() {
      if (property || !flaw.isEmpty()) {
        return 0;
      }
      double each = type.startsWith("Double") || type.startsWith("Float") ? 1 : WEIGHT_OF_OTHERS;
      return type.endsWith("]") ? FEWEST_SIBLINGS * each : each;
    }
  }

  /** Keys that select some tags, and how much these look like sensors. */
  public record Selection(String folder, String pattern, int tags, double weight) {}

  private final Address top;
  private final Browser browser;
  private final Map<List<String>, NodeId> parents = new HashMap<>();
  private final List<Variable> variables = new ArrayList<>();
  private final Map<String, NodeId> nodes = new HashMap<>();
  private final Map<String, String> withheld = new LinkedHashMap<>();
  private boolean whole = true;

  Inventory(Connection connection, Address folder) throws UaException {
    top = folder;
    browser = new Browser(connection);
    Optional<NodeId> start = browser.find(folder);
    if (start.isEmpty()) {
      throw new UaException(
          StatusCodes.Bad_NotFound, folder + " was not found; " + browser.alternatives(folder));
    }
    Map<List<String>, Browser.Child> found = new LinkedHashMap<>();
    try {
      walk(start.get(), found);
    } catch (UaException e) {
      if (e.getStatusCode().value() != StatusCodes.Bad_TooManyMatches) {
        throw e;
      }
      whole = false;
    }
    List<NodeId> ids = found.values().stream().map(Browser.Child::node).toList();
    Iterator<DataValue> types = browser.read(ids, AttributeId.DataType).iterator();
    Iterator<DataValue> values = browser.read(ids, AttributeId.Value).iterator();
    found.forEach((path, child) -> add(path, child, types.next(), values.next()));
  }

  private void walk(NodeId start, Map<List<String>, Browser.Child> found) throws UaException {
    // The Server object holds thousands of the server's own diagnostics.
    Set<NodeId> met = new HashSet<>(List.of(start, NodeIds.Server));
    Map<List<String>, NodeId> level = Map.of(List.of(), start);
    for (int depth = 0; depth < MOST_LEVELS && !level.isEmpty(); depth++) {
      parents.putAll(level);
      browser.prefetch(level.values());
      Map<List<String>, NodeId> below = new LinkedHashMap<>();
      for (Map.Entry<List<String>, NodeId> parent : level.entrySet()) {
        Browser.Listing listing = browser.list(parent.getValue());
        if (listing.withheld()) {
          withheld.put(String.join("/", parent.getKey()), Statuses.name(listing.status()));
        }
        listing
            .children()
            .forEach(
                (name, child) -> {
                  List<String> path =
                      Stream.concat(parent.getKey().stream(), Stream.of(name)).toList();
                  if (child.kind() != Browser.Kind.FOLDER) {
                    found.put(path, child);
                  }
                  if (child.kind() != Browser.Kind.PROPERTY && met.add(child.node())) {
                    below.put(path, child.node());
                  }
                });
      }
      level = below;
    }
    whole = level.isEmpty();
  }

  private void add(List<String> path, Browser.Child child, DataValue dataType, DataValue value) {
    Object content = value.value().value();
    Object declared = dataType.value().value();
    Optional<TagShape> shape =
        TagShape.ofValue(browser.content(value)).or(() -> TagShape.ofType(declared));
    Class<?> holder = declared instanceof NodeId id ? OpcUaDataType.getBackingClass(id) : null;
    if (content != null) {
      holder =
          content.getClass().isArray() ? content.getClass().componentType() : content.getClass();
    }
    OpcUaDataType builtIn = holder == null ? null : OpcUaDataType.fromBackingClass(holder);
    String type = builtIn == null || builtIn == OpcUaDataType.Variant ? "any" : builtIn.name();
    Variable variable =
        new Variable(
            path,
            content instanceof Object[] array ? type + "[" + array.length + "]" : type,
            shape.map(TagShape::flaw).orElse(""),
            child.kind() == Browser.Kind.PROPERTY);
    variables.add(variable);
    nodes.put(variable.name(), child.node());
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The paths of the folders that could not be browsed, with the status. */
  public Map<String, String> withheld() {
    return withheld;
  }

  /** False if the tree was too large or too deep to be walked to its end. */
  public boolean whole() {
    return whole;
  }

  @Nullable NodeId node(Variable variable) {
    return nodes.get(variable.name());
  }

  /** The ways to select sensors in this folder and below it, the likeliest first. */
  public List<Selection> selections() {
    Map<List<String>, Map<String, List<Variable>>> groups = new LinkedHashMap<>();
    for (Variable variable : variables) {
      List<String> path = variable.path();
      for (int up = 1; variable.weight() > 0 && up <= Math.min(2, path.size()); up++) {
        groups
            .computeIfAbsent(path.subList(0, path.size() - up), folder -> new LinkedHashMap<>())
            .computeIfAbsent(
                up == 1 ? "*" : "*/" + glob(path.get(path.size() - 1)), glob -> new ArrayList<>())
            .add(variable);
      }
    }
    List<Selection> selections = new ArrayList<>();
    groups.forEach(
        (folder, patterns) ->
            patterns.forEach(
                (pattern, tags) -> {
                  if (pattern.equals("*") || tags.size() >= FEWEST_SIBLINGS) {
                    double weight = tags.stream().mapToDouble(Variable::weight).sum();
                    weight *= USUAL_PATTERN.matcher(pattern).matches() ? 1 : WEIGHT_OF_UNUSUAL;
                    selections.add(new Selection(address(folder), pattern, tags.size(), weight));
                  }
                }));
    selections.sort(Comparator.comparingDouble(Selection::weight).reversed());
    return selections;
  }

  /** The likeliest pattern for this very folder, if it holds any number. */
  public Optional<String> pattern() {
    Optional<String> own =
        selections().stream()
            .filter(selection -> selection.folder().equals(top.toString()))
            .max(Comparator.comparingDouble(Selection::weight))
            .map(Selection::pattern);
    return own.or(
        () ->
            variables.stream()
                .max(Comparator.comparingDouble(Variable::weight))
                .filter(variable -> variable.weight() > 0)
                .map(variable -> "*" + "/*".repeat(variable.path().size() - 1)));
  }

  /** A glob that matches a name: what a pattern cannot spell is left to a wildcard. */
  public static String glob(String name) {
    return name.replaceAll("[,*/]|^[\\s!]|\\s$", "?");
  }

  private String address(List<String> folder) {
    if (folder.isEmpty()) {
      return top.toString();
    }
    return top.isNodeId() || folder.stream().anyMatch(name -> name.contains("/"))
        ? browser.lastingId(Objects.requireNonNull(parents.get(folder)))
        : new Address(false, Stream.concat(top.parts().stream(), folder.stream()).toList())
            .toString();
  }
}
