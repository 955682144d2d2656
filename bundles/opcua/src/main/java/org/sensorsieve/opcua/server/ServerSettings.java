package org.sensorsieve.opcua.server;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sensorsieve.core.login.Realm;
import org.sensorsieve.opcua.config.OpcUaKeys;
import org.sensorsieve.opcua.config.Secret;
import org.sensorsieve.opcua.pki.Pki;

/**
 * The checked keys of the server.
 *
 * @param open whether clients without encryption and without a trusted certificate may connect
 */
record ServerSettings(
    String host,
    int port,
    String hostname,
    boolean open,
    Map<String, Secret> users,
    Optional<Realm> realm,
    Pki pki) {
  static final String HOST = "127.0.0.1";
  static final int PORT = 4840;

  /** What Config Admin, Declarative Services, File Install and Karaf add to a configuration. */
  private static final Pattern FRAMEWORK =
      Pattern.compile("((service|component|felix|osgi|org\\.apache|)\\.|:).*");

  private enum Security {
    AUTO,
    ENCRYPT,
    NONE
  }

  static ServerSettings parse(Map<String, ?> properties, Path defaultPki) {
    Map<String, String> own = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (!FRAMEWORK.matcher(key).matches()) {
            own.put(
                key, value instanceof String[] many ? String.join(",", many) : value.toString());
          }
        });
    OpcUaKeys keys = new OpcUaKeys("org.sensorsieve.opcua.server: ", own);
    String host = keys.text("host").orElse(HOST);
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw keys.wrong("host", "must be an address of this machine, not '" + host + "'");
    }
    Security security = keys.choice("security", Security.AUTO);
    ServerSettings settings =
        new ServerSettings(
            address.getHostAddress(),
            keys.number("port", PORT, 1, 65_535),
            keys.text("hostname").orElseGet(() -> address.isAnyLocalAddress() ? machine() : host),
            security == Security.NONE || (security == Security.AUTO && address.isLoopbackAddress()),
            users(keys),
            Realm.of(
                keys.text("users.realm").orElse(""),
                keys.text("users.roles").orElse(Realm.USUAL_OPERATORS),
                ""),
            new Pki(keys.path("pki").orElse(defaultPki)));
    keys.refuseOthers();
    return settings;
  }

  private static Map<String, Secret> users(OpcUaKeys keys) {
    Map<String, Secret> users = new HashMap<>();
    for (String user : keys.text("users").map(text -> text.split(",")).orElse(new String[0])) {
      String[] parts = user.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank()) {
        throw keys.wrong(
            "users", "must be NAME=file:PATH or NAME=env:VARIABLE, separated by commas");
      }
      users.put(parts[0].strip(), new Secret(keys.name("users"), parts[1].strip()));
    }
    return Map.copyOf(users);
  }

  private static String machine() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "localhost";
    }
  }

  /** The host name as it stands in a URL. */
  String urlHost() {
    return hostname.contains(":") && !hostname.startsWith("[") ? "[" + hostname + "]" : hostname;
  }

  String url() {
    return "opc.tcp://" + urlHost() + ":" + port;
  }
}
