package org.sensorsieve.opcua.session;

import java.util.Set;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/** The names, meanings and families of status codes. */
public final class Statuses {
  /** The rest of a code holds flags, such as the overflow of a queue. */
  private static final long CODE_BITS = 0xFFFF0000L;

  private static final Set<Long> TOO_LARGE =
      Set.of(
          StatusCodes.Bad_ResponseTooLarge,
          StatusCodes.Bad_RequestTooLarge,
          StatusCodes.Bad_EncodingLimitsExceeded,
          StatusCodes.Bad_TcpMessageTooLarge,
          StatusCodes.Bad_OutOfMemory);

  private static final Set<Long> DENIED =
      Set.of(
          StatusCodes.Bad_UserAccessDenied,
          StatusCodes.Bad_NotReadable,
          StatusCodes.Bad_SecurityModeInsufficient);

  private Statuses() {}

  /** The code without its flags. */
  public static long code(StatusCode status) {
    return status.value() & CODE_BITS;
  }

  /** The name that the specification gives a status. */
  public static String name(StatusCode status) {
    return StatusCodes.lookup(code(status))
        .map(words -> words[0])
        .orElse("0x" + Long.toHexString(status.value()));
  }

  /** The name and, where the specification has one, the meaning. */
  public static String describe(StatusCode status) {
    String meaning = StatusCodes.lookup(code(status)).map(words -> words[1].strip()).orElse("");
    return meaning.isEmpty()
        ? name(status) + "."
        : name(status) + ": " + meaning + (meaning.endsWith(".") ? "" : ".");
  }

  /** Whether a request or its answer was too large for one of the two sides. */
  public static boolean isTooLarge(StatusCode status) {
    return TOO_LARGE.contains(code(status));
  }

  /** Whether this user may not have something over this channel. */
  public static boolean isDenied(StatusCode status) {
    return DENIED.contains(code(status));
  }
}
