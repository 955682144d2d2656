package org.sensorsieve.opcua.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.sensorsieve.opcua.pki.Credential;

/** Chooses among the endpoints that a server offers, and sets up a client for the choice. */
final class Endpoints {
  /** The policies that are not deprecated, best first. */
  private static final List<String> POLICIES =
      List.of(
          SecurityPolicy.Aes256_Sha256_RsaPss.getUri(),
          SecurityPolicy.Aes128_Sha256_RsaOaep.getUri(),
          SecurityPolicy.Basic256Sha256.getUri(),
          SecurityPolicy.None.getUri());

  private static final int MESSAGE_BYTES = 32 << 20;

  private Endpoints() {}

  static OpcUaClientConfig configure(Host host, String session, List<EndpointDescription> offered)
      throws UaException, IOException {
    EndpointDescription endpoint = choose(host, offered);
    OpcUaClientConfigBuilder config =
        OpcUaClientConfig.builder()
            .setEndpoint(atConfiguredAddress(host, endpoint))
            .setApplicationName(LocalizedText.english("SensorSieve"))
            .setApplicationUri("urn:sensorsieve:client")
            .setProductUri("urn:sensorsieve")
            .setSessionName(() -> session)
            .setSessionTimeout(uint(30_000))
            .setRequestTimeout(uint(Connection.TIMEOUT))
            .setKeepAliveTimeout(uint(Connection.TIMEOUT))
            .setEncodingLimits(new EncodingLimits(65_535, 8192, MESSAGE_BYTES, 128))
            .setMaxResponseMessageSize(uint(MESSAGE_BYTES))
            .setCertificateValidator((chain, uri, hosts) -> host.pki().checkServer(chain, uri));
    boolean secured = endpoint.getSecurityMode() != MessageSecurityMode.None;
    if (secured) {
      Credential own = host.pki().own("client", List.of("localhost"));
      config
          .setApplicationUri(own.applicationUri())
          .setKeyPair(own.keyPair())
          .setCertificate(own.certificate())
          .setCertificateChain(own.chain().toArray(X509Certificate[]::new));
    }
    if (secured || host.login().type() != UserTokenType.Anonymous) {
      List<X509Certificate> chain =
          CertificateUtil.decodeCertificates(endpoint.getServerCertificate().bytesOrEmpty());
      if (chain.isEmpty()) {
        throw new UaException(StatusCodes.Bad_CertificateInvalid, "the server has no certificate");
      }
      host.pki().checkServer(chain, null);
    }
    return config
        .setIdentityProvider(host.login().provider(tokenPolicy(host, endpoint).orElseThrow()))
        .build();
  }

  private static EndpointDescription choose(Host host, List<EndpointDescription> offered)
      throws UaException {
    for (MessageSecurityMode mode : modes(host)) {
      Optional<EndpointDescription> best =
          offered.stream()
              .filter(endpoint -> endpoint.getSecurityMode() == mode)
              .filter(endpoint -> POLICIES.contains(policy(endpoint)))
              .filter(endpoint -> tokenPolicy(host, endpoint).isPresent())
              .min(Comparator.comparingInt(endpoint -> POLICIES.indexOf(policy(endpoint))));
      if (best.isPresent()) {
        return best.get();
      }
    }
    throw new UaException(
        StatusCodes.Bad_SecurityPolicyRejected,
        ("no endpoint fits %ssecurity = %s and %s login, with passwords encrypted and no"
                + " deprecated policy; the server offers %s")
            .formatted(
                host.keys(),
                host.security().name().toLowerCase(Locale.ROOT),
                host.login().type(),
                offered.stream().map(Endpoints::describe).distinct().toList()));
  }

  private static List<MessageSecurityMode> modes(Host host) {
    MessageSecurityMode none = MessageSecurityMode.None;
    MessageSecurityMode sign = MessageSecurityMode.Sign;
    MessageSecurityMode encrypt = MessageSecurityMode.SignAndEncrypt;
    return switch (host.security()) {
      case NONE -> List.of(none);
      case SIGN -> List.of(sign);
      case ENCRYPT -> List.of(encrypt);
      case AUTO ->
          host.login().type() == UserTokenType.Anonymous
              ? List.of(none, encrypt, sign)
              : List.of(encrypt, sign, none);
    };
  }

  /** A token policy for our kind of login that never lets a password travel in the clear. */
  private static Optional<UserTokenPolicy> tokenPolicy(Host host, EndpointDescription endpoint) {
    return tokens(endpoint)
        .filter(token -> token.getTokenType() == host.login().type())
        .filter(
            token -> {
              String own = Objects.requireNonNullElse(token.getSecurityPolicyUri(), "");
              return token.getTokenType() != UserTokenType.UserName
                  || endpoint.getSecurityMode() == MessageSecurityMode.SignAndEncrypt
                  || !SecurityPolicy.None.getUri().equals(own.isEmpty() ? policy(endpoint) : own);
            })
        .findFirst();
  }

  /** Servers advertise names that do not resolve here; the configured address is known to work. */
  private static EndpointDescription atConfiguredAddress(Host host, EndpointDescription endpoint) {
    return EndpointUtil.updateUrl(
        endpoint, EndpointUtil.getHost(host.endpoint()), EndpointUtil.getPort(host.endpoint()));
  }

  private static Stream<UserTokenPolicy> tokens(EndpointDescription endpoint) {
    return Stream.ofNullable(endpoint.getUserIdentityTokens()).flatMap(Arrays::stream);
  }

  private static String policy(EndpointDescription endpoint) {
    return Objects.requireNonNullElse(endpoint.getSecurityPolicyUri(), "");
  }

  private static String describe(EndpointDescription endpoint) {
    return "%s/%s with login %s"
        .formatted(
            endpoint.getSecurityMode(),
            policy(endpoint).replaceFirst(".*#", ""),
            tokens(endpoint)
                .map(token -> token.getTokenType().name())
                .distinct()
                .collect(Collectors.joining(" or ")));
  }
}
