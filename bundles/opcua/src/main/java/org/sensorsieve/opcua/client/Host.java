package org.sensorsieve.opcua.client;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.sensorsieve.opcua.config.Keys;
import org.sensorsieve.opcua.pki.Pki;

/**
 * The settings for one of the host's servers.
 *
 * @param keys what its keys start with, for messages
 */
record Host(
    String keys,
    String endpoint,
    Security security,
    Login login,
    Pki pki,
    Reading reading,
    Writing writing) {
  /** The protection of the channel. */
  enum Security {
    AUTO,
    NONE,
    SIGN,
    ENCRYPT
  }

  /** Which tags are sensors, and what is asked of the subscription; times are in milliseconds. */
  record Reading(
      Optional<Address> folder,
      String pattern,
      Map<String, Address> tags,
      String prefix,
      int sampling,
      int publishing,
      int queue) {
    boolean any() {
      return folder.isPresent() || !tags.isEmpty();
    }
  }

  /** The only tags that are ever written. */
  record Writing(
      Optional<Address> flags,
      Map<String, Address> flag,
      Optional<Address> valid,
      Optional<Address> heartbeat) {
    boolean any() {
      return flags.isPresent() || !flag.isEmpty() || valid.isPresent() || heartbeat.isPresent();
    }
  }

  /**
   * Reads a monitor's {@code opcua.} keys: those of one server, and of more under {@code
   * server.NAME.}.
   */
  static List<Host> parseAll(Map<String, String> settings, Path defaultPki) {
    Keys keys = new Keys("opcua.", settings);
    Pki pki = new Pki(keys.path("pki").orElse(defaultPki));
    Map<String, Map<String, String>> others = new LinkedHashMap<>();
    keys.family("server.")
        .forEach(
            (key, value) -> {
              String[] parts = key.split("\\.", 2);
              if (parts.length < 2) {
                throw keys.wrong("server." + key, "must have the form opcua.server.NAME.KEY");
              }
              others.computeIfAbsent(parts[0], name -> new HashMap<>()).put(parts[1], value);
            });
    List<Host> hosts = new ArrayList<>();
    if (others.isEmpty() || keys.text("endpoint").isPresent()) {
      hosts.add(parse(keys, pki));
    } else if (reading(keys).any() || writing(keys).any()) {
      throw keys.wrong("endpoint", "is missing");
    }
    others.forEach(
        (name, own) -> hosts.add(parse(new Keys("opcua.server." + name + ".", own), pki)));
    return hosts;
  }

  private static Host parse(Keys keys, Pki pki) {
    Optional<String> endpoint = keys.text("endpoint");
    Security security = keys.choice("security", Security.AUTO);
    Login login = Login.parse(keys);
    Reading reading = reading(keys);
    Writing writing = writing(keys);
    keys.refuseOthers();
    if (endpoint.isEmpty()) {
      throw keys.wrong("endpoint", "is missing; give the server's address, as opc.tcp://HOST:PORT");
    }
    if (endpoint.get().matches("[^/]*//[^/]*@.*")) {
      throw keys.wrong("endpoint", "must not hold a login; use " + keys.name("user"));
    }
    if (!endpoint.get().matches("opc\\.tcp://([\\w.-]+|\\[[\\w:.%]+])(:\\d{1,5})?(/.*)?")
        || EndpointUtil.getPort(endpoint.get()) > 65_535) {
      throw keys.wrong(
          "endpoint", "must have the form opc.tcp://HOST:PORT, not '" + endpoint.get() + "'");
    }
    if (!reading.any() && !writing.any()) {
      throw keys.wrong("folder", "is missing; name the folder of sensor tags, as Objects/Bridge");
    }
    return new Host(keys.name(""), endpoint.get(), security, login, pki, reading, writing);
  }

  private static Reading reading(Keys keys) {
    return new Reading(
        address(keys, "folder"),
        keys.text("pattern").orElse("*"),
        addresses(keys, "tag."),
        keys.text("prefix").orElse(""),
        keys.number("sampling", 0, 0, 3_600_000),
        keys.number("publishing", 200, 10, 10_000),
        keys.number("queue", 1000, 1, 1_000_000));
  }

  private static Writing writing(Keys keys) {
    return new Writing(
        template(keys, "flags"),
        addresses(keys, "flag."),
        template(keys, "valid"),
        address(keys, "heartbeat"));
  }

  private static Optional<Address> template(Keys keys, String key) {
    if (keys.text(key).filter(text -> !text.contains(Address.SENSOR)).isPresent()) {
      throw keys.wrong(key, "must hold {sensor} for the sensor's name, as Objects/Flags/{sensor}");
    }
    return address(keys, key);
  }

  private static Optional<Address> address(Keys keys, String key) {
    return keys.text(key).map(text -> Address.parse(keys, key, text));
  }

  private static Map<String, Address> addresses(Keys keys, String start) {
    Map<String, Address> addresses = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    keys.family(start)
        .forEach((name, text) -> addresses.put(name, Address.parse(keys, start + name, text)));
    return addresses;
  }
}
