package org.sensorsieve.hmi.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's own files, which lie beside this class. */
public final class Assets {
  private static final Pattern NAME = Pattern.compile("[a-z]+(?:[-.][a-z]+)*\\.(html|css|js|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** One file. */
  public record Asset(String mediaType, String text) {}

  private Assets() {}

  /** The file of a name, which may come from a request. */
  public static Optional<Asset> find(String name) {
    if (name.length() > 64) {
      return Optional.empty();
    }
    Matcher matcher = NAME.matcher(name);
    if (!matcher.matches()) {
      return Optional.empty();
    }
    String type = Objects.requireNonNull(TYPES.get(matcher.group(1)));
    try (InputStream in = Assets.class.getResourceAsStream(name)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new Asset(type, new String(in.readAllBytes(), UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text of a file that must exist. */
  public static String text(String name) {
    return find(name)
        .orElseThrow(() -> new IllegalStateException("The bundle lacks its file " + name))
        .text();
  }

  /** The SHA-256 digest in Base64, as entity tags and content security policies use it. */
  public static String digest(byte[] content) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java runtime has SHA-256", e);
    }
  }
}
