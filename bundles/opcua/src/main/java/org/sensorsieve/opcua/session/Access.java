package org.sensorsieve.opcua.session;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.sensorsieve.opcua.config.OpcUaKeys;
import org.sensorsieve.opcua.pki.Pki;
import org.sensorsieve.opcua.pki.Waivers;

/**
 * How a server is reached and logged in to.
 *
 * @param keys what its keys start with, for messages
 * @param deprecated whether deprecated security policies will do where there is no other
 */
public record Access(
    String keys,
    String endpoint,
    Security security,
    UserToken user,
    Pki pki,
    Waivers waivers,
    boolean deprecated) {
  /** The protection of the channel. */
  public enum Security {
    AUTO,
    NONE,
    SIGN,
    ENCRYPT
  }

  /** Reads the keys; the endpoint is checked apart, once no key has proved to be misspelt. */
  public static Access parse(OpcUaKeys keys, Pki pki) {
    return new Access(
        keys.name(""),
        keys.text("endpoint").orElse(""),
        keys.choice("security", Security.AUTO),
        UserToken.parse(keys),
        pki,
        new Waivers(
            keys.name(""), thumbprint(keys, Waivers.EXPIRED), thumbprint(keys, Waivers.URI)),
        keys.flag("allow.deprecated"));
  }

  /** Refuses an endpoint that is missing or malformed. */
  public void checkEndpoint(OpcUaKeys keys) {
    if (endpoint.isEmpty()) {
      throw keys.wrong("endpoint", "is missing; give the server's address, as opc.tcp://HOST:PORT");
    }
    if (endpoint.matches("[^/]*//[^/]*@.*")) {
      throw keys.wrong("endpoint", "must not hold a login; use " + keys.name("user"));
    }
    if (!endpoint.matches("opc\\.tcp://([\\w.-]+|\\[[\\w:.%]+])(:\\d{1,5})?(/.*)?")
        || EndpointUtil.getPort(endpoint) > 65_535) {
      throw keys.wrong(
          "endpoint", "must have the form opc.tcp://HOST:PORT, not '" + endpoint + "'");
    }
  }

  private static String thumbprint(OpcUaKeys keys, String key) {
    String digits = Pki.plainThumbprint(keys.text(key).orElse(""));
    if (!digits.matches("([0-9a-f]{40})?")) {
      throw keys.wrong(
          key, "must be the SHA-1 thumbprint of the one certificate that it is to hold for");
    }
    return digits;
  }

  /** Equal for two that can share a session. */
  List<Object> identity() {
    return List.of(
        endpoint.replaceFirst("/+$", ""),
        security,
        user,
        pki.certificateFile(),
        waivers.expired(),
        waivers.uri(),
        deprecated);
  }
}
