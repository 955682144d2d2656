package org.sensorsieve.api.control;

/** A monitor will not do what it was asked. The message is a sentence for the operator. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** With the reason. */
  public RefusedException(String message) {
    super(message);
  }
}
