package org.sensorsieve.opcua.server;

import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.login.Attempts;
import org.sensorsieve.core.login.Passwords;
import org.sensorsieve.core.login.Realm;
import org.sensorsieve.opcua.config.Secret;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the passwords of the server's users and of the host's realm, and slows guessing. */
final class PasswordLogins extends AbstractUsernameIdentityValidator {
  private static final Logger LOG = LoggerFactory.getLogger(PasswordLogins.class);

  private final ServerSettings settings;
  private final Attempts attempts;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  PasswordLogins(ServerSettings settings, InstantSource clock) {
    this.settings = settings;
    attempts = new Attempts(clock);
    settings.users().keySet().forEach(this::secret);
  }

  @Override
  protected Identity.@Nullable UsernameIdentity authenticateUsernamePassword(
      Session session, String user, String password) {
    String address = session.getClientAddress().getHostAddress();
    Attempts.Result<String> result =
        attempts.attempt(
            user, address, () -> Optional.of(user).filter(name -> isRight(name, password)));
    if (result instanceof Attempts.Wrong) {
      // The name stays out of the log: people type their password there.
      LOG.warn("OPC UA server: a login from {} failed", address);
    }
    return result instanceof Attempts.Accepted ? new DefaultUsernameIdentity(user) : null;
  }

  private boolean isRight(String user, String password) {
    boolean listed = settings.users().containsKey(user);
    // An unknown name costs as much time as a known one.
    Optional<String> compared =
        listed ? Optional.of(user) : settings.users().keySet().stream().findFirst();
    boolean matches =
        compared.flatMap(this::secret).filter(one -> Passwords.matches(one, password)).isPresent();
    try {
      return listed
          ? matches
          : settings
              .realm()
              .flatMap(realm -> realm.logIn(user, password))
              .filter(Realm.Right.CHANGE::equals)
              .isPresent();
    } catch (InputException e) {
      LOG.error("OPC UA server: {}", e.getMessage());
      return false;
    }
  }

  /** The user's password or hash, also from a whole line as the hashing tool prints it. */
  private Optional<String> secret(String user) {
    Secret kept = Objects.requireNonNull(settings.users().get(user));
    try {
      String secret = kept.read().replaceFirst("^[^=\\s]+ = (?=pbkdf2)", "");
      if (!Passwords.wellFormed(secret)) {
        throw new IOException(kept.key() + ": the hash in " + kept.place() + " is not whole");
      }
      if (!Passwords.isHash(secret) && warned.add(user)) {
        LOG.warn("OPC UA server: {}", Passwords.plainWarning(List.of(user)));
      }
      return Optional.of(secret);
    } catch (IOException e) {
      LOG.warn(e.getMessage());
      return Optional.empty();
    }
  }
}
