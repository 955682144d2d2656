package org.sensorsieve.opcua.client;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.config.OpcUaKeys;
import org.sensorsieve.opcua.pki.Pki;
import org.sensorsieve.opcua.session.Access;

/** The settings for one of the host's servers. */
record Host(Access access, Reading reading, Writing writing) {
  /**
   * Which tags are sensors, and what is asked of the subscription; times are in milliseconds.
   *
   * @param channels the pattern of the array tags that hold a sensor in each element, or empty text
   */
  record Reading(
      Optional<Address> folder,
      String pattern,
      Map<String, Address> tags,
      String prefix,
      String channels,
      Timestamps timestamps,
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

  /** What the server's keys start with, for messages. */
  String keys() {
    return access.keys();
  }

  String endpoint() {
    return access.endpoint();
  }

  /**
   * Reads a monitor's {@code opcua.} keys: those of one server, and of more under {@code
   * server.NAME.}.
   */
  static List<Host> parseAll(Map<String, String> settings, Path defaultPki) {
    OpcUaKeys keys = new OpcUaKeys("opcua.", settings);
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
        (name, own) -> hosts.add(parse(new OpcUaKeys("opcua.server." + name + ".", own), pki)));
    return hosts;
  }

  private static Host parse(OpcUaKeys keys, Pki pki) {
    Access access = Access.parse(keys, pki);
    Reading reading = reading(keys);
    Writing writing = writing(keys);
    keys.refuseOthers();
    access.checkEndpoint(keys);
    if (!reading.any() && !writing.any()) {
      throw keys.wrong("folder", "is missing; name the folder of sensor tags, as Objects/Bridge");
    }
    return new Host(access, reading, writing);
  }

  private static Reading reading(OpcUaKeys keys) {
    return new Reading(
        address(keys, "folder"),
        keys.text("pattern").orElse("*"),
        addresses(keys, "tag."),
        keys.text("prefix").orElse(""),
        keys.text("channels").orElse(""),
        keys.choice("timestamps", Timestamps.AUTO),
        keys.number("sampling", 0, 0, 3_600_000),
        keys.number("publishing", 200, 10, 10_000),
        keys.number("queue", 1000, 1, 1_000_000));
  }

  private static Writing writing(OpcUaKeys keys) {
    return new Writing(
        template(keys, "flags"),
        addresses(keys, "flag."),
        template(keys, "valid"),
        address(keys, "heartbeat"));
  }

  private static Optional<Address> template(OpcUaKeys keys, String key) {
    if (keys.text(key).filter(text -> !text.contains(Address.SENSOR)).isPresent()) {
      throw keys.wrong(key, "must hold {sensor} for the sensor's name, as Objects/Flags/{sensor}");
    }
    return address(keys, key);
  }

  private static Optional<Address> address(OpcUaKeys keys, String key) {
    return keys.text(key).map(text -> Address.parse(keys, key, text));
  }

  private static Map<String, Address> addresses(OpcUaKeys keys, String start) {
    Map<String, Address> addresses = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    keys.family(start)
        .forEach((name, text) -> addresses.put(name, Address.parse(keys, start + name, text)));
    return addresses;
  }
}
