package org.sensorsieve.core.login;

import java.security.Principal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.Configuration;
import javax.security.auth.login.LoginContext;
import javax.security.auth.login.LoginException;
import org.sensorsieve.core.data.InputException;

/**
 * The host's own users: a JAAS realm, such as Karaf's {@code karaf}.
 *
 * @param operators the roles that may make changes
 * @param viewers the roles that may only read
 */
public record Realm(String name, Set<String> operators, Set<String> viewers) {
  /** Of Karaf's roles, those that may change its own settings. */
  public static final String USUAL_OPERATORS = "admin, manager";

  public static final String USUAL_VIEWERS = "viewer";

  /** What a user may do. */
  public enum Right {
    READ,
    CHANGE
  }

  /** The realm of a name, or none for empty text. Roles are separated by commas. */
  public static Optional<Realm> of(String name, String operators, String viewers) {
    return name.isBlank()
        ? Optional.empty()
        : Optional.of(new Realm(name.strip(), roles(operators), roles(viewers)));
  }

  private static Set<String> roles(String list) {
    return Arrays.stream(list.split(",", -1)).map(String::strip).collect(Collectors.toSet());
  }

  /**
   * The user's right, unless the password is wrong or the user has none of the roles.
   *
   * @throws InputException if the host has no such realm
   */
  public Optional<Right> logIn(String user, String password) {
    // A directory may take an empty password for an anonymous login, and accept it.
    if (password.isEmpty()) {
      return Optional.empty();
    }
    Set<String> roles = rolesOf(user, password);
    if (!Collections.disjoint(roles, operators)) {
      return Optional.of(Right.CHANGE);
    }
    return Collections.disjoint(roles, viewers) ? Optional.empty() : Optional.of(Right.READ);
  }

  private Set<String> rolesOf(String user, String password) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    // JAAS loads login modules through this loader, and Karaf's is on the class path.
    thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    try {
      LoginContext context = context(callbacks -> answer(callbacks, user, password));
      context.login();
      Set<String> roles =
          context.getSubject().getPrincipals().stream()
              // JAAS has no type for roles, and hosts name their own in this way.
              .filter(principal -> principal.getClass().getSimpleName().contains("Role"))
              .map(Principal::getName)
              .collect(Collectors.toSet());
      context.logout();
      return roles;
    } catch (LoginException e) {
      return Set.of();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private LoginContext context(CallbackHandler handler) {
    try {
      // Without this, JAAS would fall back on the realm named "other".
      if (Configuration.getConfiguration().getAppConfigurationEntry(name) == null) {
        throw new LoginException("it is not defined");
      }
      return new LoginContext(name, handler);
    } catch (LoginException | SecurityException e) {
      throw new InputException(
          "users.realm: the host's JAAS realm \"%s\" cannot be used: %s. In Karaf it is \"karaf\"."
              .formatted(name, e.getMessage()),
          e);
    }
  }

  private static void answer(Callback[] callbacks, String user, String password)
      throws UnsupportedCallbackException {
    for (Callback callback : callbacks) {
      if (callback instanceof NameCallback asked) {
        asked.setName(user);
      } else if (callback instanceof PasswordCallback asked) {
        asked.setPassword(password.toCharArray());
      } else {
        throw new UnsupportedCallbackException(callback);
      }
    }
  }
}
