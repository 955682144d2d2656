package org.sensorsieve.opcua.client;

import java.util.Set;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.sensorsieve.opcua.session.Statuses;

/**
 * Why a tag's history, or a part of it, was not read.
 *
 * @param why in a few words, such as the server's status
 */
record Shortfall(Cause cause, String why) {
  /** Each has its own cure. */
  enum Cause {
    DENIED("give the login that right, or set history.days = 0"),
    UNSUPPORTED(
        "the server gives no raw values with timestamps; turn that on, or set history.days = 0"),
    FAILING("it is asked for again; if this lasts, check the historian");

    final String cure;

    Cause(String cure) {
      this.cure = cure;
    }
  }

  private static final Set<Long> UNSUPPORTED =
      Set.of(
          StatusCodes.Bad_HistoryOperationUnsupported,
          StatusCodes.Bad_HistoryOperationInvalid,
          StatusCodes.Bad_ServiceUnsupported,
          StatusCodes.Bad_NotImplemented,
          StatusCodes.Bad_NotSupported);

  private static final Set<Long> OTHER_STAMPS =
      Set.of(
          StatusCodes.Bad_TimestampNotSupported,
          StatusCodes.Bad_TimestampsToReturnInvalid,
          StatusCodes.Bad_InvalidTimestampArgument);

  static Shortfall of(StatusCode status) {
    boolean unsupported = UNSUPPORTED.contains(Statuses.code(status)) || refusesStamps(status);
    return new Shortfall(
        Statuses.isDenied(status) ? Cause.DENIED : unsupported ? Cause.UNSUPPORTED : Cause.FAILING,
        Statuses.name(status));
  }

  /** Whether the server may answer if it is asked for another kind of timestamp. */
  static boolean refusesStamps(StatusCode status) {
    return OTHER_STAMPS.contains(Statuses.code(status));
  }
}
