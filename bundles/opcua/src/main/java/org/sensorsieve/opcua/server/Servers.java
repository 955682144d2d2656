package org.sensorsieve.opcua.server;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.security.cert.X509Certificate;
import java.time.InstantSource;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.CompositeValidator;
import org.eclipse.milo.opcua.sdk.server.identity.X509IdentityValidator;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.servicesets.MonitoredItemServiceSet;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.sensorsieve.lib.milo.ReleasingTransport;
import org.sensorsieve.opcua.pki.Credential;
import org.sensorsieve.opcua.pki.Pki;

/** Sets up Milo's server: its endpoints, certificates, logins and limits. */
final class Servers {
  private static final List<SecurityPolicy> POLICIES =
      List.of(
          SecurityPolicy.Basic256Sha256,
          SecurityPolicy.Aes128_Sha256_RsaOaep,
          SecurityPolicy.Aes256_Sha256_RsaPss);

  private Servers() {}

  /** A server that does not listen yet. */
  static OpcUaServer create(ServerSettings settings) throws Exception {
    Pki pki = settings.pki();
    Credential own =
        pki.own(
            "server",
            new LinkedHashSet<>(List.of(settings.hostname(), "localhost", ServerSettings.HOST)));
    OpcUaServerConfig config =
        OpcUaServerConfig.builder()
            .setApplicationName(LocalizedText.english("SensorSieve"))
            .setApplicationUri(own.applicationUri())
            .setProductUri(Space.URI)
            .setBuildInfo(
                new BuildInfo(Space.URI, "SensorSieve", "SensorSieve", "", "", DateTime.MIN_VALUE))
            .setEndpoints(endpoints(settings, own.certificate()))
            .setCertificateManager(certificates(pki, own))
            .setIdentityValidator(
                new CompositeValidator(
                    AnonymousIdentityValidator.INSTANCE,
                    new PasswordLogins(settings, InstantSource.system()),
                    new X509IdentityValidator(certificate -> isUser(pki, certificate))))
            .setLimits(new Limits())
            .build();
    OpcUaServer server =
        new OpcUaServer(
            config,
            profile -> new ReleasingTransport(),
            new ServiceSets() {
              @Override
              public MonitoredItemServiceSet createMonitoredItemServiceSet(OpcUaServer owner) {
                return new ItemRequests(owner);
              }
            });
    // The one variable of the standard address space that Milo lets anyone write.
    server
        .getAddressSpaceManager()
        .getManagedNode(NodeIds.Server_ServerDiagnostics_EnabledFlag)
        .ifPresent(node -> ((UaVariableNode) node).setUserAccessLevel(ubyte(1)));
    return server;
  }

  private static Set<EndpointConfig> endpoints(ServerSettings settings, X509Certificate own) {
    String tokenPolicy = SecurityPolicy.Basic256Sha256.getUri();
    EndpointConfig.Builder common =
        EndpointConfig.newBuilder()
            .setBindAddress(settings.host())
            .setBindPort(settings.port())
            .setHostname(settings.urlHost())
            .setCertificate(own)
            .addTokenPolicies(
                new UserTokenPolicy("anonymous", UserTokenType.Anonymous, null, null, null),
                new UserTokenPolicy("username", UserTokenType.UserName, null, null, tokenPolicy),
                new UserTokenPolicy(
                    "certificate", UserTokenType.Certificate, null, null, tokenPolicy));
    Set<EndpointConfig> endpoints = new LinkedHashSet<>();
    if (settings.open()) {
      endpoints.add(common.copy().build());
    }
    for (SecurityPolicy policy : POLICIES) {
      common.setSecurityPolicy(policy);
      endpoints.add(common.setSecurityMode(MessageSecurityMode.SignAndEncrypt).build());
      if (settings.open()) {
        endpoints.add(common.setSecurityMode(MessageSecurityMode.Sign).build());
      }
    }
    return endpoints;
  }

  private static CertificateManager certificates(Pki pki, Credential own) throws Exception {
    MemoryCertificateStore store = new MemoryCertificateStore();
    store.set(
        NodeIds.RsaSha256ApplicationCertificateType,
        new CertificateStore.Entry(own.key(), own.chain().toArray(X509Certificate[]::new)));
    // The store is filled and the validator reads the files: no factory or list is consulted.
    return new DefaultCertificateManager(
        new MemoryCertificateQuarantine(),
        new DefaultApplicationGroup(
            new MemoryTrustListManager(),
            store,
            null,
            (chain, uri, hosts) -> pki.checkClient(chain, uri)));
  }

  private static boolean isUser(Pki pki, X509Certificate certificate) {
    try {
      pki.checkUser(certificate);
      return true;
    } catch (UaException e) {
      return false;
    }
  }

  /** Bounds on what clients can make the host's JVM hold. */
  private static final class Limits implements OpcUaServerConfigLimits {
    @Override
    public UInteger getMaxSubscriptions() {
      return uint(1000);
    }

    @Override
    public UInteger getMaxMonitoredItems() {
      return uint(200_000);
    }
  }
}
