package org.sensorsieve.hmi.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.login.Passwords;
import org.sensorsieve.core.login.Realm;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Who may log in: entries of {@code name = secret} from a file and from the environment. The file
 * is read at each use, so that a change needs no restart. No message quotes an entry.
 */
public final class Users {
  /** The environment variable that holds entries, separated by commas. */
  public static final String VARIABLE = "SENSORSIEVE_HMI_USERS";

  /** The name and the password of the demo's user. */
  public static final String DEMO = "demo";

  private static final Logger LOG = LoggerFactory.getLogger(Users.class);
  private static final int MOST_BYTES = 1 << 20;

  private final String file;
  private final String environment;
  private final boolean demo;
  private final Optional<Realm> realm;
  private volatile List<String> plain = List.of();

  /** The file's name and the variable's value are empty text if there is none. */
  public Users(String file, String environment, boolean demo, Optional<Realm> realm) {
    this.file = file.strip();
    this.environment = environment;
    this.demo = demo;
    this.realm = realm;
  }

  /** The host's users, who may log in beside those of the list. */
  Optional<Realm> realm() {
    return realm;
  }

  public boolean demo() {
    return demo;
  }

  public boolean configured() {
    return demo || realm.isPresent() || !file.isEmpty() || !environment.isBlank();
  }

  /** The secrets by name; an {@link InputException} says why they cannot be read. */
  public Map<String, String> read() {
    Map<String, String> users = new LinkedHashMap<>();
    if (!file.isEmpty()) {
      parse(text().lines().toList(), "users.file, line ", users);
    }
    parse(List.of(environment.split(",", -1)), VARIABLE + ", entry ", users);
    warnOfPlain(users);
    if (demo) {
      users.putIfAbsent(DEMO, DEMO);
    }
    return users;
  }

  /** Once for each change of the list. */
  private void warnOfPlain(Map<String, String> users) {
    List<String> names =
        users.entrySet().stream()
            .filter(user -> !Passwords.isHash(user.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (!names.isEmpty() && !names.equals(plain)) {
      LOG.warn("Operator page: {}", Passwords.plainWarning(names));
    }
    plain = names;
  }

  private String text() {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new InputException("users.file is larger than the limit of 1 MB.");
      }
      return decode(bytes).replaceFirst("^\\x{FEFF}", "");
    } catch (IOException | InvalidPathException e) {
      throw new InputException("users.file cannot be read: " + e, e);
    }
  }

  /** Takes the file as an editor or a shell on Windows may have saved it. */
  private static String decode(byte[] bytes) {
    if (bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  private static void parse(List<String> entries, String place, Map<String, String> users) {
    for (int i = 0; i < entries.size(); i++) {
      String entry = entries.get(i).strip();
      if (entry.isEmpty() || entry.startsWith("#")) {
        continue;
      }
      int equals = entry.indexOf('=');
      String secret = entry.substring(equals + 1).strip();
      if (equals < 1 || !Passwords.wellFormed(secret)) {
        throw new InputException(
            place
                + (i + 1)
                + ": write \"name = password\" or \"name = hash\", with the whole hash.");
      }
      if (users.put(entry.substring(0, equals).strip(), secret) != null) {
        throw new InputException(place + (i + 1) + ": this user is named twice.");
      }
    }
  }
}
