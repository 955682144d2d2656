package org.sensorsieve.hmi.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.security.SecureRandom;
import org.sensorsieve.core.login.Passwords;

/** {@code java -jar} on this bundle: reads a password and prints a line for the users file. */
public final class HashPassword {
  private static final int SHORTEST = 8;

  private HashPassword() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1 || !args[0].matches("[^=#,\\s-][^=,\\s]*")) {
      fail(
          "Give one user name, without spaces, commas or '='. The password is read from the input.");
    }
    String password = read();
    if (password.length() < SHORTEST) {
      fail("The password must have at least " + SHORTEST + " characters.");
    }
    System.out.println(
        args[0] + " = " + Passwords.hash(password, Passwords.ROUNDS, new SecureRandom()));
  }

  @SuppressWarnings("SystemConsoleNull")
  private static String read() throws IOException {
    Console console = System.console();
    if (console != null) {
      char[] typed = console.readPassword("Password: ");
      return typed == null ? "" : new String(typed);
    }
    String line = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    return line == null ? "" : line;
  }

  private static void fail(String message) {
    System.err.println(message);
    System.exit(2);
  }
}
