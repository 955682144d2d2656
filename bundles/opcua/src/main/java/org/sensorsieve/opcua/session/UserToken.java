package org.sensorsieve.opcua.session;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.identity.X509IdentityProvider;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.sensorsieve.opcua.config.OpcUaKeys;
import org.sensorsieve.opcua.config.Secret;
import org.sensorsieve.opcua.pki.Credential;

/** How we identify ourselves to a host's server. */
public sealed interface UserToken {
  UserTokenType type();

  /** Reads the secrets, and presents them under one of the server's token policies. */
  IdentityProvider provider(UserTokenPolicy policy) throws IOException;

  static UserToken parse(OpcUaKeys keys) {
    Optional<String> user = keys.text("user");
    Optional<String> password = keys.text("password");
    Optional<Path> certificate = keys.path("user.certificate");
    Optional<Path> key = keys.path("user.key");
    if (user.isPresent() != password.isPresent()) {
      throw keys.wrong("user", "and " + keys.name("password") + " must be given together");
    }
    if (certificate.isPresent() != key.isPresent()) {
      throw keys.wrong(
          "user.certificate", "and " + keys.name("user.key") + " must be given together");
    }
    if (user.isPresent() && certificate.isPresent()) {
      throw keys.wrong("user", "and " + keys.name("user.certificate") + " exclude each other");
    }
    if (user.isPresent()) {
      return new Password(user.get(), new Secret(keys.name("password"), password.orElseThrow()));
    }
    return certificate.isPresent()
        ? new Certificate(certificate.get(), key.orElseThrow())
        : new Anonymous();
  }

  /** No login. */
  record Anonymous() implements UserToken {
    @Override
    public UserTokenType type() {
      return UserTokenType.Anonymous;
    }

    @Override
    public IdentityProvider provider(UserTokenPolicy policy) {
      return AnonymousProvider.INSTANCE;
    }
  }

  /** A user name and a password. */
  record Password(String user, Secret secret) implements UserToken {
    @Override
    public UserTokenType type() {
      return UserTokenType.UserName;
    }

    @Override
    public IdentityProvider provider(UserTokenPolicy policy) throws IOException {
      // The certificate that the password is encrypted for has been checked with the endpoint.
      return new UsernameProvider(user, secret.read(), (chain, uri, hosts) -> {}, all -> policy);
    }
  }

  /** A user's certificate and its key. */
  record Certificate(Path certificate, Path key) implements UserToken {
    @Override
    public UserTokenType type() {
      return UserTokenType.Certificate;
    }

    @Override
    public IdentityProvider provider(UserTokenPolicy policy) throws IOException {
      Credential user = Credential.read(certificate, key);
      return new X509IdentityProvider(user.chain(), user.key());
    }
  }
}
