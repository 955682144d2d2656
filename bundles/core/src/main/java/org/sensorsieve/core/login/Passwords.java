package org.sensorsieve.core.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A stored secret is a password as it is, or {@code pbkdf2-sha256:rounds:salt:hash}. */
public final class Passwords {
  public static final int ROUNDS = 600_000;

  private static final String SCHEME = "pbkdf2-sha256:";
  private static final Pattern HASH =
      Pattern.compile(SCHEME + "([1-9]\\d{0,6}):([\\w-]{22}):([\\w-]{43})");

  private Passwords() {}

  public static String hash(String password, int rounds, RandomGenerator random) {
    byte[] salt = new byte[16];
    random.nextBytes(salt);
    Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
    return SCHEME
        + rounds
        + ":"
        + encoder.encodeToString(salt)
        + ":"
        + encoder.encodeToString(derive(password, salt, rounds));
  }

  /** A hash that is cut short, or of another scheme, must not pass for a plain password. */
  public static boolean wellFormed(String secret) {
    return secret.startsWith("pbkdf2") ? HASH.matcher(secret).matches() : !secret.isEmpty();
  }

  public static boolean isHash(String secret) {
    return HASH.matcher(secret).matches();
  }

  /** What to log about users whose secret is the password itself. */
  public static String plainWarning(List<String> users) {
    return "The password of "
        + String.join(", ", users)
        + " is kept as plain text. Put its hash in its place: java -jar sensorsieve-hmi.jar NAME"
        + " prints one.";
  }

  public static boolean matches(String secret, String password) {
    Matcher hash = HASH.matcher(secret);
    if (!hash.matches()) {
      return MessageDigest.isEqual(password.getBytes(UTF_8), secret.getBytes(UTF_8));
    }
    Base64.Decoder decoder = Base64.getUrlDecoder();
    byte[] derived =
        derive(password, decoder.decode(hash.group(2)), Integer.parseInt(hash.group(1)));
    return MessageDigest.isEqual(derived, decoder.decode(hash.group(3)));
  }

  private static byte[] derive(String password, byte[] salt, int rounds) {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(password.toCharArray(), salt, rounds, 256))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java runtime lacks PBKDF2", e);
    }
  }
}
