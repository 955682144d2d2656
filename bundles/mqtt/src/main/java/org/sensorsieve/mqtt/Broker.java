package org.sensorsieve.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where the broker is, and how to log in. Files are read at each connection, so that a renewed
 * password or certificate needs no restart.
 *
 * @param password where it is kept, as file:PATH or env:VARIABLE; or empty text
 * @param clientId empty for a new one at each connection
 */
record Broker(
    String host, int port, Optional<Tls> tls, String user, String password, String clientId) {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(tcp|mqtt|ssl|tls|mqtts)://(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)])(?::(\\d{1,5}))?/?");
  private static final String FILE = "file:";
  private static final String ENVIRONMENT = "env:";

  static Broker of(MqttKeys keys) {
    String given = keys.required("broker", "tcp://127.0.0.1:1883");
    if (given.contains("@")) {
      throw new IllegalArgumentException(
          "The key \"mqtt.broker\" must hold no login. Use mqtt.user and mqtt.password.");
    }
    Matcher address = ADDRESS.matcher(given);
    if (!address.matches()) {
      throw keys.wrong("broker", "tcp://HOST:PORT, or ssl://HOST:PORT for TLS");
    }
    boolean secure = !address.group(1).matches("(?i)tcp|mqtt");
    int port = address.group(4) != null ? Integer.parseInt(address.group(4)) : secure ? 8883 : 1883;
    if (port < 1 || port > 65_535) {
      throw keys.wrong("broker", "an address with a port from 1 to 65535");
    }
    if (!secure && (keys.has("ca") || keys.has("certificate") || keys.has("key"))) {
      throw keys.wrong("broker", "ssl://HOST:PORT, as certificates are named");
    }
    String password = keys.text("password", "");
    if (!password.isEmpty() && !password.startsWith(FILE) && !password.startsWith(ENVIRONMENT)) {
      throw new IllegalArgumentException(
          "The key \"mqtt.password\" must say where the password is kept, as file:PATH or env:VARIABLE.");
    }
    return new Broker(
        Objects.requireNonNullElse(address.group(2), address.group(3)),
        port,
        secure ? Optional.of(Tls.of(keys)) : Optional.empty(),
        password.isEmpty() ? keys.text("user", "") : keys.required("user", "sensorsieve"),
        password,
        keys.text("client.id", ""));
  }

  /** A client's settings, for a connection of one role. */
  Mqtt3ClientBuilder client(String role) throws IOException {
    // 23 letters and digits are what every broker must take.
    String id =
        clientId.isEmpty()
            ? "sieve" + role + UUID.randomUUID().toString().substring(24)
            : clientId + "-" + role;
    Mqtt3ClientBuilder client =
        MqttClient.builder().useMqttVersion3().identifier(id).serverHost(host).serverPort(port);
    if (tls.isPresent()) {
      client = client.sslConfig(tls.get().load());
    }
    if (user.isEmpty()) {
      return client;
    }
    var login = client.simpleAuth().username(user);
    return (password.isEmpty() ? login : login.password(readPassword().getBytes(UTF_8)))
        .applySimpleAuth();
  }

  private String readPassword() throws IOException {
    String secret;
    if (password.startsWith(ENVIRONMENT)) {
      secret = System.getenv(password.substring(ENVIRONMENT.length()));
    } else {
      try (BufferedReader in =
          Files.newBufferedReader(Path.of(password.substring(FILE.length())))) {
        secret = in.readLine();
      } catch (IOException | InvalidPathException e) {
        throw new IOException("mqtt.password: cannot read " + password + " as UTF-8 text");
      }
    }
    secret = secret == null ? "" : secret.replaceFirst("^\\uFEFF", "");
    if (secret.isEmpty()) {
      throw new IOException("mqtt.password: " + password + " holds no password");
    }
    return secret;
  }

  @Override
  public String toString() {
    return (tls.isPresent() ? "ssl://" : "tcp://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port;
  }
}
