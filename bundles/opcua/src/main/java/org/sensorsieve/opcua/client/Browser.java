package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;

/** Finds nodes on a host's server. It remembers what it has browsed, so use one for one search. */
final class Browser {
  private static final int MOST_NODES = 100_000;

  private record Child(NodeId node, boolean variable) {}

  private final Connection connection;
  private final NamespaceTable namespaces = new NamespaceTable();
  private final Map<NodeId, Map<String, Child>> browsed = new HashMap<>();
  private int seen;

  Browser(Connection connection) throws UaException {
    this.connection = connection;
    DataValue table =
        connection.read(List.of(NodeIds.Server_NamespaceArray), AttributeId.Value).get(0);
    if (table.value().value() instanceof String[] uris) {
      for (int i = 1; i < uris.length; i++) {
        namespaces.set(i, Objects.requireNonNullElse(uris[i], "unused:" + i));
      }
    }
  }

  /** The node, unless its namespace or a name on its path is unknown. */
  Optional<NodeId> resolve(Address address) throws UaException {
    if (address.isNodeId()) {
      return ExpandedNodeId.parse(address.parts().get(0)).toNodeId(namespaces);
    }
    NodeId node = NodeIds.ObjectsFolder;
    for (String name : address.parts()) {
      Child child = children(node).get(name);
      if (child == null) {
        return Optional.empty();
      }
      node = child.node();
    }
    return Optional.of(node);
  }

  /** What the server has in place of an address that leads nowhere. */
  String alternatives(Address address) throws UaException {
    if (address.isNodeId()) {
      return "the server's namespaces are " + Warnings.some(List.of(namespaces.toArray()));
    }
    for (int depth = address.parts().size() - 1; depth >= 0; depth--) {
      Address parent = new Address(false, address.parts().subList(0, depth));
      Optional<NodeId> node = resolve(parent);
      if (node.isPresent()) {
        return parent + " holds " + Warnings.some(children(node.get()).keySet());
      }
    }
    return "";
  }

  /**
   * The numeric variables below a folder that match a pattern: globs separated by commas, with a
   * slash between levels. A variable is named after the levels that hold a wildcard, if any do.
   */
  Map<String, NodeId> match(NodeId folder, String pattern) throws UaException {
    Map<String, NodeId> found = new LinkedHashMap<>();
    for (String glob : pattern.split(",", -1)) {
      descend(folder, List.of(glob.strip().split("/", -1)), "", found);
    }
    List<String> names = List.copyOf(found.keySet());
    List<NodeId> nodes = List.copyOf(found.values());
    List<DataValue> types = connection.read(nodes, AttributeId.DataType);
    List<Integer> doubtful =
        IntStream.range(0, names.size()).filter(i -> !isNumber(types.get(i))).boxed().toList();
    // A vendor's subtype of a number, or a variable of any type, shows what it is by its value.
    List<DataValue> values =
        connection.read(doubtful.stream().map(nodes::get).toList(), AttributeId.Value);
    for (int i = 0; i < doubtful.size(); i++) {
      Object value = values.get(i).value().value();
      if (!(value instanceof Number || value instanceof Number[])) {
        found.remove(names.get(doubtful.get(i)));
      }
    }
    return found;
  }

  private void descend(NodeId parent, List<String> globs, String above, Map<String, NodeId> found)
      throws UaException {
    String glob = globs.get(0);
    Pattern regex =
        Pattern.compile(
            Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"), Pattern.DOTALL);
    boolean wild = glob.contains("*") || glob.contains("?");
    for (Map.Entry<String, Child> entry : children(parent).entrySet()) {
      if (!regex.matcher(entry.getKey()).matches()) {
        continue;
      }
      String name = !wild ? above : above.isEmpty() ? entry.getKey() : above + "/" + entry.getKey();
      if (globs.size() > 1) {
        descend(entry.getValue().node(), globs.subList(1, globs.size()), name, found);
      } else if (entry.getValue().variable()) {
        found.putIfAbsent(name.isEmpty() ? entry.getKey() : name, entry.getValue().node());
      }
    }
  }

  private static boolean isNumber(DataValue dataType) {
    if (dataType.value().value() instanceof NodeId type
        && type.getNamespaceIndex().intValue() == 0
        && type.getIdentifier() instanceof Number id) {
      // SByte to Double, and the abstract Number, Integer and UInteger.
      return (id.intValue() >= 2 && id.intValue() <= 11)
          || (id.intValue() >= 26 && id.intValue() <= 28);
    }
    return false;
  }

  private Map<String, Child> children(NodeId parent) throws UaException {
    Map<String, Child> children = browsed.get(parent);
    if (children != null) {
      return children;
    }
    children = new LinkedHashMap<>();
    OpcUaClient client = connection.client();
    BrowseResult page =
        connection.await(
            client.browseAsync(
                new BrowseDescription(
                    parent,
                    BrowseDirection.Forward,
                    NodeIds.HierarchicalReferences,
                    true,
                    uint(NodeClass.Object.getValue() | NodeClass.Variable.getValue()),
                    uint(BrowseResultMask.All.getValue()))));
    collect(page, children);
    while (page.getContinuationPoint() != null && page.getContinuationPoint().length() > 0) {
      page =
          connection
              .batched(
                  List.of(page.getContinuationPoint()),
                  points -> connection.await(client.browseNextAsync(false, points)).getResults())
              .get(0);
      collect(page, children);
    }
    browsed.put(parent, children);
    return children;
  }

  private void collect(BrowseResult page, Map<String, Child> children) throws UaException {
    StatusCode status = page.getStatusCode();
    if (status.isBad() && status.value() != StatusCodes.Bad_NodeIdUnknown) {
      throw new UaException(status.value(), "browsing failed with " + Connection.name(status));
    }
    ReferenceDescription[] references =
        Objects.requireNonNullElse(page.getReferences(), new ReferenceDescription[0]);
    seen += references.length + 1;
    if (seen > MOST_NODES) {
      throw new UaException(
          StatusCodes.Bad_TooManyMatches,
          "the search covers more than " + MOST_NODES + " nodes; name a smaller folder");
    }
    for (ReferenceDescription reference : references) {
      String name = reference.getBrowseName().name();
      Optional<NodeId> node = reference.getNodeId().toNodeId(namespaces);
      if (name != null
          && node.isPresent()
          && !NodeIds.HasProperty.equals(reference.getReferenceTypeId())) {
        children.putIfAbsent(
            name, new Child(node.get(), reference.getNodeClass() == NodeClass.Variable));
      }
    }
  }

  /** The sensors that a server's settings select, by name; a named tag may yet not exist. */
  Map<String, Optional<NodeId>> sensors(Host.Reading reading) throws UaException {
    Map<String, Optional<NodeId>> sensors = new LinkedHashMap<>();
    if (reading.folder().isPresent()) {
      Optional<NodeId> folder = resolve(reading.folder().get());
      if (folder.isPresent()) {
        match(folder.get(), reading.pattern())
            .forEach((name, node) -> sensors.put(reading.prefix() + name, Optional.of(node)));
      }
    }
    for (Map.Entry<String, Address> tag : reading.tags().entrySet()) {
      Optional<NodeId> node = resolve(tag.getValue());
      // Naming a tag of the folder renames it: read twice, it would vouch for itself.
      if (node.isPresent()) {
        sensors.values().remove(node);
      }
      sensors.put(tag.getKey(), node);
    }
    return sensors;
  }
}
