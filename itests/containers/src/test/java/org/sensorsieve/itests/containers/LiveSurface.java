package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.client.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The routes, fields, metrics and nodes of a running container whose noisy sensor is flagged. */
final class LiveSurface {
  private static final List<String> DOCUMENTS =
      List.of(
          "monitors",
          "status",
          "sensor",
          "model",
          "structure",
          "calibration",
          "journal",
          "session",
          "demo");

  /** None of these changes the mast as it was stored. */
  private static final List<List<String>> POSTS =
      List.of(
          List.of("acknowledge", "'alarms':[{'subject':'sensor','sensor':'M3'}],'comment':'again'"),
          List.of("out-of-service", "'sensor':'M8','outOfService':true"),
          List.of("activate", "'version':99"),
          List.of("replaced", "'sensor':'absent'"),
          List.of("demo/inject", "'sensor':'M1','kind':'spike'"),
          List.of("demo/clear", "'sensor':'M1'"),
          List.of("logout", ""),
          List.of("retrain", ""),
          List.of("accept-as-normal", ""));

  private LiveSurface() {}

  static Facts of(Mast mast) throws Exception {
    Facts facts = new Facts();
    for (String route : DOCUMENTS) {
      facts.addFields("GET " + route + " ", mast.get(route));
    }
    facts.addFields("POST login ", mast.logIn());
    for (List<String> post : POSTS) {
      facts.add(
          "POST " + post.get(0) + " answers " + mast.post(post.get(0), post.get(1)).statusCode());
    }
    for (String route : List.of("journal.csv", "calibration.csv")) {
      String table = mast.site.get("api/v1/" + route + "?monitor=mast");
      facts.addMatches("GET " + route + " begins ", "\\A\\W?(\".*)", table);
    }
    facts.addMatches("GET / has ", "(<title>)", mast.site.get(""));
    String metrics = mast.site.get("metrics").replaceAll("=\"[^\"]*\"", "");
    facts.addMatches("metric ", "(?m)^(sensorsieve_\\S+)", metrics);
    addNodes(facts, mast.site);
    return facts;
  }

  /** The reason of a monitor with every released key, once it has tried its servers. */
  static String reasonWithEveryKey(Mast mast) throws Exception {
    String pid = "org.sensorsieve.monitor-keys";
    mast.site.write(
        pid,
        Files.readString(mast.released.resolve(pid + ".cfg"))
            .replace("SERVER", mast.site.flags())
            .replace("FOLDER", mast.folder.toString()));
    try {
      return Wait.until(
          "the keys to be used or refused",
          () -> mast.site.get("api/v1/status?monitor=keys"),
          json -> json.contains("misconfigured") || json.contains(mast.site.flags()));
    } finally {
      Files.delete(mast.site.config().resolve(pid + ".cfg"));
    }
  }

  private static void addNodes(Facts facts, Site site) throws IOException {
    try {
      OpcUaClient client = OpcUaClient.create(site.flags()).connect();
      try {
        var namespace = client.getNamespaceTable().getIndex("urn:sensorsieve");
        facts.add("namespace index " + namespace);
        addNodes(facts, client, new NodeId(namespace, "SensorSieve"));
        for (int type : List.of(1000, 2000, 3000)) {
          addNodes(facts, client, new NodeId(namespace, type));
        }
      } finally {
        client.disconnect();
      }
    } catch (UaException e) {
      throw new IOException(e);
    }
  }

  /** Of the sensors, the first stands for all. */
  private static void addNodes(Facts facts, OpcUaClient client, NodeId parent) throws UaException {
    for (UaNode node : client.getAddressSpace().browseNodes(parent)) {
      NodeId id = node.getNodeId();
      if (id.getNamespaceIndex().equals(parent.getNamespaceIndex())
          && !id.getIdentifier().toString().matches("keys|mast/M[2-9]")) {
        String type =
            node instanceof UaVariableNode tag
                ? " of " + tag.getDataType().toParseableString()
                : "";
        facts.add("node " + id.getIdentifier() + " named " + node.getBrowseName().name() + type);
        addNodes(facts, client, id);
      }
    }
  }
}
