package org.sensorsieve.opcua.client;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.sensorsieve.opcua.config.OpcUaKeys;

/**
 * Names a node on a host's server, by node id or by a path of browse names below Objects. It may
 * hold a placeholder for a sensor's name.
 *
 * @param parts the node id alone, or the browse names
 */
record Address(boolean isNodeId, List<String> parts) {
  static final String SENSOR = "{sensor}";
  private static final Pattern NODE_ID = Pattern.compile("(?s)(nsu?|[isgb])=.*");
  private static final Pattern INDEX_RANGE =
      Pattern.compile("(?s)(.+)\\[(\\d{1,4})(?::(\\d{1,4}))?]");

  /**
   * Elements of an array tag, counted from 0.
   *
   * @param single whether one index was given, as opposed to a range
   */
  record Elements(Address array, int first, int last, boolean single) {}

  static Address parse(OpcUaKeys keys, String key, String text) {
    Address address;
    if (NODE_ID.matcher(text).matches()) {
      address = new Address(true, List.of(text));
      if (address.elements().map(Elements::array).orElse(address).nodeId().isEmpty()) {
        throw keys.wrong(
            key, "is not a node id such as nsu=urn:plant;s=Deck/S01, but '" + text + "'");
      }
    } else {
      List<String> names = Arrays.stream(text.split("/")).filter(name -> !name.isEmpty()).toList();
      boolean fromObjects = !names.isEmpty() && names.get(0).equals("Objects");
      address = new Address(false, names.subList(fromObjects ? 1 : 0, names.size()));
    }
    if (address.elements().filter(range -> range.last() < range.first()).isPresent()) {
      throw keys.wrong(key, "must give the lower index first, as [0:7]");
    }
    return address;
  }

  /** The node id, if this is one and is well-formed. */
  Optional<ExpandedNodeId> nodeId() {
    try {
      return isNodeId ? Optional.of(ExpandedNodeId.parse(parts.get(0))) : Optional.empty();
    } catch (UaRuntimeException e) {
      return Optional.empty();
    }
  }

  /** What an ending such as {@code [3]} or {@code [0:7]} means, unless it is part of a name. */
  Optional<Elements> elements() {
    Matcher range = INDEX_RANGE.matcher(parts.isEmpty() ? "" : parts.get(parts.size() - 1));
    if (!range.matches()) {
      return Optional.empty();
    }
    List<String> array = new ArrayList<>(parts);
    array.set(parts.size() - 1, range.group(1));
    boolean single = range.group(3) == null;
    return Optional.of(
        new Elements(
            new Address(isNodeId, array),
            Integer.parseInt(range.group(2)),
            Integer.parseInt(range.group(single ? 2 : 3)),
            single));
  }

  Address forSensor(String sensor) {
    return new Address(isNodeId, parts.stream().map(part -> part.replace(SENSOR, sensor)).toList());
  }

  /** Whether it depends on a namespace index, which a server may change when it restarts. */
  boolean hasIndex() {
    return isNodeId && parts.get(0).startsWith("ns=") && !parts.get(0).startsWith("ns=0;");
  }

  @Override
  public String toString() {
    return isNodeId
        ? parts.get(0)
        : "Objects" + (parts.isEmpty() ? "" : "/") + String.join("/", parts);
  }
}
