package org.sensorsieve.hmi.web;

import java.io.IOException;
import java.security.Principal;
import java.util.Map;
import javax.security.auth.Subject;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.login.Configuration;
import javax.security.auth.login.FailedLoginException;
import javax.security.auth.login.LoginException;
import javax.security.auth.spi.LoginModule;

/**
 * A JAAS realm named "host", in which each user has the role of their name and the password "pw".
 */
public final class HostRealm implements LoginModule {
  private record RolePrincipal(String getName) implements Principal {}

  private record UserPrincipal(String getName) implements Principal {}

  private final NameCallback name = new NameCallback("name");
  private Subject subject;
  private CallbackHandler handler;

  /** Makes it the only realm, until {@code Configuration.setConfiguration(null)}. */
  static void install() {
    AppConfigurationEntry entry =
        new AppConfigurationEntry(
            HostRealm.class.getName(),
            AppConfigurationEntry.LoginModuleControlFlag.REQUIRED,
            Map.of());
    Configuration.setConfiguration(
        new Configuration() {
          @Override
          public AppConfigurationEntry[] getAppConfigurationEntry(String realm) {
            return realm.equals("host") ? new AppConfigurationEntry[] {entry} : null;
          }
        });
  }

  @Override
  public void initialize(
      Subject asking, CallbackHandler answering, Map<String, ?> shared, Map<String, ?> options) {
    subject = asking;
    handler = answering;
  }

  @Override
  public boolean login() throws LoginException {
    PasswordCallback password = new PasswordCallback("password", false);
    try {
      handler.handle(new Callback[] {name, password});
    } catch (IOException | UnsupportedCallbackException e) {
      throw new LoginException(e.toString());
    }
    if (!new String(password.getPassword()).equals("pw")) {
      throw new FailedLoginException();
    }
    return true;
  }

  /** The user "admin" has a name like a role's, and no such role. */
  @Override
  public boolean commit() {
    subject.getPrincipals().add(new UserPrincipal(name.getName()));
    subject.getPrincipals().add(new RolePrincipal(name.getName().replace("admin", "guest")));
    return true;
  }

  @Override
  public boolean abort() {
    return true;
  }

  @Override
  public boolean logout() {
    return true;
  }
}
