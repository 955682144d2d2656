package org.sensorsieve.hmi.web;

/** A request that is answered with an HTTP error and a sentence for the user. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;
  private final long retrySeconds;

  Refusal(int status, String message) {
    this(status, message, 0);
  }

  /** Also says when it is worth asking again. */
  Refusal(int status, String message, long retrySeconds) {
    super(message, null, false, false);
    this.status = status;
    this.retrySeconds = retrySeconds;
  }

  Response response() {
    Response response = Response.error(status, String.valueOf(getMessage()));
    return retrySeconds > 0 ? response.with("Retry-After", Long.toString(retrySeconds)) : response;
  }
}
