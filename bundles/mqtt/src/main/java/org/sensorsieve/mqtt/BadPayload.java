package org.sensorsieve.mqtt;

/** A message cannot be used. The text completes "It was refused, as". */
final class BadPayload extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadPayload(String why) {
    super(why, null, false, false);
  }
}
