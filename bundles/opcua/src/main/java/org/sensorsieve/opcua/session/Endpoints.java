package org.sensorsieve.opcua.session;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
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
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.opcua.pki.Credential;

/** Chooses among the endpoints that a server offers, and sets up a client for the choice. */
final class Endpoints {
  private static final String NONE = SecurityPolicy.None.getUri();

  /** Built on SHA-1 or on RSA padding that is broken. */
  private static final List<String> DEPRECATED =
      List.of(SecurityPolicy.Basic256.getUri(), SecurityPolicy.Basic128Rsa15.getUri());

  /** Best first. */
  private static final List<String> POLICIES =
      List.of(
          SecurityPolicy.Aes256_Sha256_RsaPss.getUri(),
          SecurityPolicy.Aes128_Sha256_RsaOaep.getUri(),
          SecurityPolicy.Basic256Sha256.getUri(),
          DEPRECATED.get(0),
          DEPRECATED.get(1),
          NONE);

  private static final int MESSAGE_BYTES = 32 << 20;

  /** How long a session that we could not close keeps its place on the server, in ms. */
  private static final int SESSION_TIMEOUT = 30_000;

  /**
   * An endpoint with one of its token policies.
   *
   * @param certificates the server's, if they protect the channel or the login
   */
  record Choice(
      Access access,
      EndpointDescription endpoint,
      UserTokenPolicy token,
      List<X509Certificate> certificates) {
    boolean secured() {
      return endpoint.getSecurityMode() != MessageSecurityMode.None;
    }

    /** The URI that the certificate of a secured server must hold. */
    @Nullable String uri() {
      return secured() ? endpoint.getServer().getApplicationUri() : null;
    }

    List<String> weaknesses(Instant now) {
      List<String> found = new ArrayList<>();
      if (isDeprecated(endpoint, token)) {
        found.add(
            "the session rests on a deprecated security policy, as %sallow.deprecated permits;"
                    .formatted(access.keys())
                + " enable Basic256Sha256 or a later policy on the server");
      }
      if (!certificates.isEmpty()) {
        found.addAll(access.waivers().warnings(certificates.get(0), uri(), now));
      }
      return found;
    }

    @Override
    public String toString() {
      return secured() ? channel(endpoint) : "none";
    }
  }

  private Endpoints() {}

  /** The best endpoint that the keys permit, once its certificate has been checked. */
  static Choice choose(Access access, List<EndpointDescription> offered) throws UaException {
    Optional<Choice> sound = best(access, offered, false);
    Optional<Choice> any = sound.or(() -> best(access, offered, true));
    if (any.isEmpty() || (sound.isEmpty() && !access.deprecated())) {
      throw new UaException(
          StatusCodes.Bad_SecurityPolicyRejected,
          ("no endpoint fits %ssecurity = %s and %s login, with passwords encrypted and no"
                  + " deprecated policy; the server offers %s%s")
              .formatted(
                  access.keys(),
                  access.security().name().toLowerCase(Locale.ROOT),
                  access.user().type(),
                  offered.stream().map(Endpoints::describe).distinct().toList(),
                  any.isEmpty()
                      ? ""
                      : "; enable Basic256Sha256 on it, or set %sallow.deprecated = true"
                          .formatted(access.keys())));
    }
    Choice choice = any.get();
    if (!choice.secured() && access.user().type() == UserTokenType.Anonymous) {
      return choice;
    }
    List<X509Certificate> chain =
        CertificateUtil.decodeCertificates(choice.endpoint().getServerCertificate().bytesOrEmpty());
    if (chain.isEmpty()) {
      throw new UaException(StatusCodes.Bad_CertificateInvalid, "the server has no certificate");
    }
    access.pki().checkServer(chain, choice.uri(), access.waivers());
    return new Choice(access, choice.endpoint(), choice.token(), chain);
  }

  static OpcUaClientConfig configure(Access access, Choice choice) throws IOException {
    OpcUaClientConfigBuilder config =
        OpcUaClientConfig.builder()
            .setEndpoint(asUsed(choice))
            .setApplicationName(LocalizedText.english("SensorSieve"))
            .setApplicationUri("urn:sensorsieve:client")
            .setProductUri("urn:sensorsieve")
            .setSessionName(() -> "SensorSieve")
            .setSessionTimeout(uint(SESSION_TIMEOUT))
            .setRequestTimeout(uint(Connection.TIMEOUT))
            .setKeepAliveTimeout(uint(Connection.TIMEOUT))
            .setEncodingLimits(new EncodingLimits(65_535, 8192, MESSAGE_BYTES, 128))
            .setMaxResponseMessageSize(uint(MESSAGE_BYTES))
            .setIdentityProvider(access.user().provider(choice.token()))
            .setCertificateValidator(
                (chain, uri, hosts) -> access.pki().checkServer(chain, uri, access.waivers()));
    if (choice.secured()) {
      Credential own = access.pki().own("client", List.of("localhost"));
      config
          .setApplicationUri(own.applicationUri())
          .setKeyPair(own.keyPair())
          .setCertificate(own.certificate())
          .setCertificateChain(own.chain().toArray(X509Certificate[]::new));
    }
    return config.build();
  }

  private static Optional<Choice> best(
      Access access, List<EndpointDescription> offered, boolean deprecated) {
    List<MessageSecurityMode> modes = modes(access);
    return offered.stream()
        .filter(
            endpoint ->
                !Objects.toString(endpoint.getEndpointUrl()).matches("(opc\\.)?(http|ws).*"))
        .filter(endpoint -> modes.contains(endpoint.getSecurityMode()))
        .filter(endpoint -> POLICIES.contains(policy(endpoint)))
        .flatMap(
            endpoint ->
                tokens(endpoint)
                    .filter(token -> token.getTokenType() == access.user().type())
                    .filter(token -> isProtected(endpoint, token))
                    .filter(token -> deprecated || !isDeprecated(endpoint, token))
                    .map(token -> new Choice(access, endpoint, token, List.of())))
        .min(
            Comparator.comparingInt((Choice one) -> modes.indexOf(one.endpoint().getSecurityMode()))
                .thenComparingInt(one -> POLICIES.indexOf(policy(one.endpoint())))
                .thenComparingInt(one -> POLICIES.indexOf(policy(one.endpoint(), one.token()))));
  }

  private static List<MessageSecurityMode> modes(Access access) {
    MessageSecurityMode none = MessageSecurityMode.None;
    MessageSecurityMode sign = MessageSecurityMode.Sign;
    MessageSecurityMode encrypt = MessageSecurityMode.SignAndEncrypt;
    return switch (access.security()) {
      case NONE -> List.of(none);
      case SIGN -> List.of(sign);
      case ENCRYPT -> List.of(encrypt);
      case AUTO ->
          access.user().type() == UserTokenType.Anonymous
              ? List.of(none, encrypt, sign)
              : List.of(encrypt, sign, none);
    };
  }

  /** Whether we know the token's policy, and it never lets a password travel in the clear. */
  private static boolean isProtected(EndpointDescription endpoint, UserTokenPolicy token) {
    String policy = policy(endpoint, token);
    return token.getTokenType() == UserTokenType.Anonymous
        || (POLICIES.contains(policy)
            && (token.getTokenType() != UserTokenType.UserName
                || isEncrypted(endpoint)
                || !policy.equals(NONE)));
  }

  /** Inside a soundly encrypted channel a login needs no protection of its own. */
  private static boolean isDeprecated(EndpointDescription endpoint, UserTokenPolicy token) {
    return DEPRECATED.contains(policy(endpoint))
        || (token.getTokenType() != UserTokenType.Anonymous
            && !isEncrypted(endpoint)
            && DEPRECATED.contains(policy(endpoint, token)));
  }

  private static boolean isEncrypted(EndpointDescription endpoint) {
    return endpoint.getSecurityMode() == MessageSecurityMode.SignAndEncrypt;
  }

  /**
   * Servers advertise names that do not resolve here, while the configured address is known to
   * work. And Milo would take the first token policy of a kind, so it is shown no other.
   */
  private static EndpointDescription asUsed(Choice choice) {
    EndpointDescription offered = choice.endpoint();
    String configured = choice.access().endpoint();
    EndpointDescription narrowed =
        new EndpointDescription(
            Objects.requireNonNullElse(offered.getEndpointUrl(), configured),
            offered.getServer(),
            offered.getServerCertificate(),
            offered.getSecurityMode(),
            offered.getSecurityPolicyUri(),
            new UserTokenPolicy[] {choice.token()},
            TransportProfile.TCP_UASC_UABINARY.getUri(),
            offered.getSecurityLevel());
    return EndpointUtil.updateUrl(
        narrowed, EndpointUtil.getHost(configured), EndpointUtil.getPort(configured));
  }

  private static Stream<UserTokenPolicy> tokens(EndpointDescription endpoint) {
    return Stream.ofNullable(endpoint.getUserIdentityTokens()).flatMap(Arrays::stream);
  }

  private static String policy(EndpointDescription endpoint) {
    return Objects.requireNonNullElse(endpoint.getSecurityPolicyUri(), "");
  }

  private static String policy(EndpointDescription endpoint, UserTokenPolicy token) {
    String own = Objects.requireNonNullElse(token.getSecurityPolicyUri(), "");
    return own.isEmpty() ? policy(endpoint) : own;
  }

  private static String channel(EndpointDescription endpoint) {
    return endpoint.getSecurityMode() + "/" + shortName(policy(endpoint));
  }

  private static String shortName(String policy) {
    return policy.replaceFirst(".*#", "");
  }

  private static String describe(EndpointDescription endpoint) {
    return channel(endpoint)
        + " with login "
        + tokens(endpoint)
            .map(
                token ->
                    token.getTokenType() == UserTokenType.Anonymous
                        ? "Anonymous"
                        : token.getTokenType() + " (" + shortName(policy(endpoint, token)) + ")")
            .distinct()
            .collect(Collectors.joining(" or "));
  }
}
