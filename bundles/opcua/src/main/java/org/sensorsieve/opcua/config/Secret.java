package org.sensorsieve.opcua.config;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Where a password is kept. The password itself is read at each use and is in no message. */
public record Secret(String key, String place) {
  private static final String FILE = "file:";
  private static final String ENVIRONMENT = "env:";

  /** Refuses a password that was written into the configuration itself. */
  public Secret {
    if (!place.startsWith(FILE) && !place.startsWith(ENVIRONMENT)) {
      throw new IllegalArgumentException(
          key + " must say where the password is kept, as file:PATH or env:VARIABLE");
    }
  }

  /** The password: the variable's value, or the file's first line. */
  public String read() throws IOException {
    String password;
    if (place.startsWith(ENVIRONMENT)) {
      password = System.getenv(place.substring(ENVIRONMENT.length()));
    } else {
      try (BufferedReader in = Files.newBufferedReader(Path.of(place.substring(FILE.length())))) {
        password = in.readLine();
      } catch (IOException | InvalidPathException e) {
        throw new IOException(key + ": cannot read " + place + " as UTF-8 text", e);
      }
    }
    password = password == null ? "" : password.replaceFirst("^\\uFEFF", "");
    if (password.isEmpty()) {
      throw new IOException(key + ": " + place + " holds no password");
    }
    return password;
  }
}
