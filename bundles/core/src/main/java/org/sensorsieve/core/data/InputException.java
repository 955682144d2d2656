package org.sensorsieve.core.data;

/** Bad usage or input. The message says what was wrong, where, and what to do. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
