package org.sensorsieve.opcua.client;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.sensorsieve.opcua.config.Keys;

/**
 * Names a node on a host's server, by node id or by a path of browse names below Objects. It may
 * hold a placeholder for a sensor's name.
 *
 * @param parts the node id alone, or the browse names
 */
record Address(boolean isNodeId, List<String> parts) {
  static final String SENSOR = "{sensor}";
  private static final Pattern NODE_ID = Pattern.compile("(?s)(nsu?|[isgb])=.*");

  static Address parse(Keys keys, String key, String text) {
    if (!NODE_ID.matcher(text).matches()) {
      List<String> names = Arrays.stream(text.split("/")).filter(name -> !name.isEmpty()).toList();
      boolean fromObjects = !names.isEmpty() && names.get(0).equals("Objects");
      return new Address(false, names.subList(fromObjects ? 1 : 0, names.size()));
    }
    try {
      ExpandedNodeId.parse(text);
    } catch (UaRuntimeException e) {
      throw keys.wrong(
          key, "is not a node id such as nsu=urn:plant;s=Deck/S01, but '" + text + "'");
    }
    return new Address(true, List.of(text));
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
    return isNodeId ? parts.get(0) : "Objects/" + String.join("/", parts);
  }
}
