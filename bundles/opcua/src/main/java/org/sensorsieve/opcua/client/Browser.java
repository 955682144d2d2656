package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Service;
import org.sensorsieve.opcua.session.Statuses;

/** Finds nodes on a host's server. It remembers what it has browsed, so use one for one search. */
final class Browser {
  /** Bounds the time and the memory of a search. */
  static final int MOST_NODES = 100_000;

  /** References in an answer, tried in turn for a folder whose whole listing is too large. */
  private static final List<Integer> PAGE_SIZES = List.of(0, 256, 16, 1);

  /** The properties that the specification gives objects. */
  private static final Set<String> STANDARD =
      Set.of("NodeVersion", "Icon", "NamingRule", "DefaultInstanceBrowseName");

  /** What a node is to its parent. A property only describes it. */
  enum Kind {
    FOLDER,
    VARIABLE,
    PROPERTY
  }

  /** A node below another. */
  record Child(NodeId node, Kind kind) {}

  /**
   * The children of a node by browse name; a name that is taken gains a tilde.
   *
   * @param status bad if the server withheld them
   */
  record Listing(Map<String, Child> children, StatusCode status) {
    boolean withheld() {
      return status.isBad() && status.value() != StatusCodes.Bad_NodeIdUnknown;
    }
  }

  private final Connection connection;
  private final NamespaceTable namespaces = new NamespaceTable();
  private final Map<NodeId, Listing> browsed = new HashMap<>();
  private final Set<NodeId> variables = new HashSet<>();
  private final Contents contents;
  private int seen;

  Browser(Connection connection) throws UaException {
    this.connection = connection;
    contents = new Contents(connection);
    DataValue table = read(List.of(NodeIds.Server_NamespaceArray), AttributeId.Value).get(0);
    if (table.value().value() instanceof String[] uris) {
      for (int i = 1; i < uris.length; i++) {
        namespaces.set(i, Objects.requireNonNullElse(uris[i], "unused:" + i));
      }
    }
  }

  List<DataValue> read(List<NodeId> nodes, AttributeId attribute) throws UaException {
    return connection.read(nodes, attribute);
  }

  /** The content of a value, with its numbers brought out. */
  @Nullable Object content(DataValue value) {
    return contents.plain(value.value().value());
  }

  /** The node, unless its namespace or a name on its path is unknown. */
  Optional<NodeId> resolve(Address address) throws UaException {
    if (address.isNodeId()) {
      return address.nodeId().flatMap(id -> id.toNodeId(namespaces));
    }
    NodeId node = NodeIds.ObjectsFolder;
    for (String name : address.parts()) {
      Child child = list(node).children().get(name);
      if (child == null) {
        return Optional.empty();
      }
      node = child.node();
    }
    return Optional.of(node);
  }

  /** The node, if the server has it. */
  Optional<NodeId> find(Address address) throws UaException {
    Optional<NodeId> node = resolve(address);
    if (node.isEmpty() || !address.isNodeId()) {
      return node;
    }
    StatusCode status = read(List.of(node.get()), AttributeId.NodeClass).get(0).statusCode();
    return status.isGood() || Statuses.isDenied(status) ? node : Optional.empty();
  }

  /** The node's id with the URI of its namespace, which outlasts a restart. */
  String lastingId(NodeId node) {
    return node.expanded(namespaces).toParseableString();
  }

  /** What the server has in place of an address that leads nowhere. */
  String alternatives(Address address) throws UaException {
    if (address.isNodeId()) {
      return "the server's namespaces are " + ClientWarnings.some(List.of(namespaces.toArray()));
    }
    for (int depth = address.parts().size() - 1; depth >= 0; depth--) {
      Address parent = new Address(false, address.parts().subList(0, depth));
      Optional<NodeId> node = resolve(parent);
      if (node.isPresent()) {
        Listing listing = list(node.get());
        return listing.withheld()
            ? parent + " may not be browsed (" + Statuses.name(listing.status()) + ")"
            : parent + " holds " + ClientWarnings.some(listing.children().keySet());
      }
    }
    return "";
  }

  Listing list(NodeId parent) throws UaException {
    prefetch(List.of(parent));
    return Objects.requireNonNull(browsed.get(parent));
  }

  /** Browses many nodes in few calls. */
  void prefetch(Collection<NodeId> parents) throws UaException {
    List<NodeId> fresh =
        parents.stream().distinct().filter(id -> !browsed.containsKey(id)).toList();
    List<BrowseResult> pages = browse(fresh, 0);
    for (int i = 0; i < fresh.size(); i++) {
      browsed.put(fresh.get(i), readOn(fresh.get(i), pages.get(i)));
    }
    for (NodeId parent : fresh) {
      for (int pageSize : PAGE_SIZES) {
        if (mayPassAlone(Objects.requireNonNull(browsed.get(parent)).status())) {
          browsed.put(parent, readOn(parent, browse(List.of(parent), pageSize).get(0)));
        }
      }
    }
  }

  /** A server keeps few continuation points, and may drop one for another. */
  private static boolean mayPassAlone(StatusCode status) {
    return Statuses.isTooLarge(status)
        || status.value() == StatusCodes.Bad_TooManyOperations
        || status.value() == StatusCodes.Bad_NoContinuationPoints
        || status.value() == StatusCodes.Bad_ContinuationPointInvalid;
  }

  private List<BrowseResult> browse(List<NodeId> parents, int pageSize) throws UaException {
    ViewDescription everything =
        new ViewDescription(NodeId.NULL_VALUE, DateTime.MIN_VALUE, uint(0));
    return connection.batched(
        Service.BROWSE,
        parents.stream().map(Browser::describe).toList(),
        batch ->
            connection
                .await(connection.client().browseAsync(everything, uint(pageSize), batch))
                .getResults(),
        Browser::refusal);
  }

  private static BrowseDescription describe(NodeId parent) {
    return new BrowseDescription(
        parent,
        BrowseDirection.Forward,
        NodeIds.HierarchicalReferences,
        true,
        uint(NodeClass.Object.getValue() | NodeClass.Variable.getValue()),
        uint(BrowseResultMask.All.getValue()));
  }

  private static BrowseResult refusal(StatusCode status) {
    return new BrowseResult(status, ByteString.NULL_VALUE, null);
  }

  /** The listing that begins with a page. */
  private Listing readOn(NodeId parent, BrowseResult first) throws UaException {
    Map<String, Child> children = new LinkedHashMap<>();
    BrowseResult page = first;
    collect(parent, page, children);
    while (page.getContinuationPoint() != null && page.getContinuationPoint().length() > 0) {
      page =
          connection
              .batched(
                  Service.BROWSE,
                  List.of(page.getContinuationPoint()),
                  points ->
                      connection
                          .await(connection.client().browseNextAsync(false, points))
                          .getResults(),
                  Browser::refusal)
              .get(0);
      collect(parent, page, children);
    }
    return new Listing(children, page.getStatusCode());
  }

  private void collect(NodeId parent, BrowseResult page, Map<String, Child> children)
      throws UaException {
    ReferenceDescription[] references =
        Objects.requireNonNullElse(page.getReferences(), new ReferenceDescription[0]);
    seen += references.length + 1;
    if (seen > MOST_NODES) {
      throw new UaException(
          StatusCodes.Bad_TooManyMatches,
          "the search covers more than " + MOST_NODES + " nodes; name a smaller folder");
    }
    for (ReferenceDescription reference : references) {
      // A node of another server has no id here, and is reported as unknown when it is read.
      NodeId node = reference.getNodeId().toNodeId(namespaces).orElse(NodeId.NULL_VALUE);
      String name = Objects.requireNonNullElse(reference.getBrowseName().name(), "");
      name = name.isEmpty() ? node.getIdentifier().toString() : name;
      while (children.containsKey(name) && !children.get(name).node().equals(node)) {
        name += "~";
      }
      Kind kind = kind(parent, reference);
      if (kind != Kind.FOLDER) {
        variables.add(node);
      }
      children.putIfAbsent(name, new Child(node, kind));
    }
  }

  /**
   * Some servers hang tags on their objects as properties. Those of the standard's names are none.
   */
  private Kind kind(NodeId parent, ReferenceDescription reference) {
    if (reference.getNodeClass() != NodeClass.Variable) {
      return Kind.FOLDER;
    }
    boolean describes =
        variables.contains(parent)
            || (reference.getBrowseName().namespaceIndex().intValue() == 0
                && STANDARD.contains(String.valueOf(reference.getBrowseName().name())));
    return describes && NodeIds.HasProperty.equals(reference.getReferenceTypeId())
        ? Kind.PROPERTY
        : Kind.VARIABLE;
  }
}
