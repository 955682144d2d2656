package org.sensorsieve.opcua.client;

import java.net.URI;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.CompositeValidator;
import org.eclipse.milo.opcua.sdk.server.identity.UsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.X509IdentityValidator;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaFolderNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.sensorsieve.lib.milo.ReleasingTransport;
import org.sensorsieve.opcua.Fixtures;
import org.sensorsieve.opcua.pki.Credential;
import org.sensorsieve.opcua.pki.Pki;

/** A control system's server on loopback, whose tags a test makes and sets. */
final class TestHost implements AutoCloseable {
  static final String URI = "urn:test:host";
  static final String PASSWORD = "correct horse";
  static final long START = 1_700_000_000_000_000_000L;
  static final long STEP = 5_000_000;

  final Quirks quirks = new Quirks();
  final int port = Fixtures.freePort();
  String advertised = "127.0.0.1";
  List<String> earlierNamespaces = List.of();
  List<MessageSecurityMode> modes = List.of(MessageSecurityMode.None);
  SecurityPolicy passwordPolicy = SecurityPolicy.Basic256Sha256;
  Pki pki;

  private final Map<String, NodeId> types = new LinkedHashMap<>();
  private final Map<String, Set<DataItem>> items = new ConcurrentHashMap<>();
  private OpcUaServer server;
  private Tags tags;

  TestHost(Pki pki) {
    this.pki = pki;
  }

  String url() {
    return "opc.tcp://127.0.0.1:" + port;
  }

  /** Adds tags, whose string ids are their paths below Objects. */
  TestHost with(NodeId type, String... paths) {
    for (String path : paths) {
      types.put(path, type);
      if (server != null) {
        tags.add(path, type);
      }
    }
    return this;
  }

  void remove(String path) {
    types.remove(path);
  }

  TestHost start() throws Exception {
    Credential own = pki == null ? null : pki.own("server", List.of(advertised));
    MemoryCertificateStore store = new MemoryCertificateStore();
    Set<EndpointConfig> endpoints = new HashSet<>();
    if (own != null) {
      store.set(
          NodeIds.RsaSha256ApplicationCertificateType,
          new CertificateStore.Entry(own.key(), new X509Certificate[] {own.certificate()}));
    }
    for (MessageSecurityMode mode : modes) {
      endpoints.add(
          EndpointConfig.newBuilder()
              .setBindAddress("127.0.0.1")
              .setBindPort(port)
              .setHostname(advertised)
              .setCertificate(own == null ? null : own.certificate())
              .setSecurityMode(mode)
              .setSecurityPolicy(
                  mode == MessageSecurityMode.None
                      ? SecurityPolicy.None
                      : SecurityPolicy.Basic256Sha256)
              .addTokenPolicies(
                  new UserTokenPolicy("a", UserTokenType.Anonymous, null, null, null),
                  new UserTokenPolicy(
                      "u", UserTokenType.UserName, null, null, passwordPolicy.getUri()),
                  new UserTokenPolicy(
                      "c",
                      UserTokenType.Certificate,
                      null,
                      null,
                      SecurityPolicy.Basic256Sha256.getUri()))
              .build());
    }
    server =
        new OpcUaServer(
            OpcUaServerConfig.builder()
                .setApplicationUri(own == null ? URI + ":server" : own.applicationUri())
                .setEndpoints(endpoints)
                .setCertificateManager(
                    new DefaultCertificateManager(
                        new MemoryCertificateQuarantine(),
                        new DefaultApplicationGroup(
                            new MemoryTrustListManager(),
                            store,
                            null,
                            (chain, uri, hosts) -> pki.checkClient(chain, uri))))
                .setIdentityValidator(
                    new CompositeValidator(
                        AnonymousIdentityValidator.INSTANCE,
                        new UsernameIdentityValidator(
                            login -> PASSWORD.equals(login.getPassword())),
                        new X509IdentityValidator(user -> true)))
                .build(),
            profile -> new ReleasingTransport(),
            quirks);
    earlierNamespaces.forEach(server.getNamespaceTable()::add);
    tags = new Tags();
    tags.startup();
    types.forEach(tags::add);
    server.startup().get();
    return this;
  }

  /** Sends the sample with this number, whose value is the number too. */
  void push(String path, int number) {
    push(path, number, (double) number, StatusCode.GOOD);
  }

  void push(String path, int number, Object value, StatusCode status) {
    push(
        path,
        new DataValue(
            new Variant(value),
            status,
            new DateTime(Instant.ofEpochSecond(0, START + number * STEP))));
  }

  void push(String path, DataValue value) {
    items.getOrDefault(path, Set.of()).forEach(item -> item.setValue(value));
  }

  Set<String> monitored() {
    return items.keySet().stream()
        .filter(path -> !items.get(path).isEmpty())
        .collect(Collectors.toSet());
  }

  Object value(String path) {
    return node(path).getValue().value().value();
  }

  UaVariableNode node(String path) {
    return (UaVariableNode) tags.getNodeManager().get(new NodeId(tags.getNamespaceIndex(), path));
  }

  List<Session> sessions() {
    return server.getSessionManager().getAllSessions();
  }

  @Override
  public void close() {
    if (server != null) {
      server.shutdown().join();
      server = null;
      items.clear();
    }
  }

  private final class Tags extends ManagedNamespaceWithLifecycle {
    Tags() {
      super(server, URI);
    }

    void add(String path, NodeId type) {
      UaVariableNode node =
          new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
              .setNodeId(newNodeId(path))
              .setBrowseName(newQualifiedName(leaf(path)))
              .setDisplayName(new LocalizedText(leaf(path)))
              .setDataType(type)
              .setAccessLevel(AccessLevel.READ_WRITE)
              .setUserAccessLevel(AccessLevel.READ_WRITE)
              .setMinimumSamplingInterval(0.0)
              .setValue(new DataValue(Variant.NULL_VALUE))
              .buildAndAdd();
      attach(node, path);
    }

    private void attach(UaNode node, String path) {
      NodeId parent = NodeIds.ObjectsFolder;
      if (path.contains("/")) {
        String above = path.substring(0, path.lastIndexOf('/'));
        parent = newNodeId(above);
        if (!getNodeManager().containsNode(parent)) {
          UaFolderNode folder =
              new UaFolderNode(
                  getNodeContext(),
                  parent,
                  newQualifiedName(leaf(above)),
                  new LocalizedText(leaf(above)));
          getNodeManager().addNode(folder);
          attach(folder, above);
        }
      }
      node.addReference(
          new Reference(node.getNodeId(), NodeIds.Organizes, parent.expanded(), false));
    }

    private static String leaf(String path) {
      return path.substring(path.lastIndexOf('/') + 1);
    }

    private Set<DataItem> peers(DataItem item) {
      return items.computeIfAbsent(
          item.getReadValueId().getNodeId().getIdentifier().toString(),
          path -> new CopyOnWriteArraySet<>());
    }

    @Override
    public void onDataItemsCreated(List<DataItem> created) {
      created.forEach(item -> peers(item).add(item));
    }

    @Override
    public void onDataItemsDeleted(List<DataItem> deleted) {
      deleted.forEach(item -> peers(item).remove(item));
    }

    @Override
    public void onDataItemsModified(List<DataItem> modified) {}

    @Override
    public void onMonitoringModeChanged(List<MonitoredItem> changed) {}
  }
}
