package org.sensorsieve.opcua.session;

import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaServiceFaultException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.sensorsieve.opcua.pki.RefusedCertificate;

/** Puts a failure into words that name its cause and its cure. */
public final class Failures {
  private static final Set<Long> LOGIN =
      Set.of(
          StatusCodes.Bad_UserAccessDenied,
          StatusCodes.Bad_IdentityTokenRejected,
          StatusCodes.Bad_IdentityTokenInvalid,
          StatusCodes.Bad_UserSignatureInvalid);

  /** The methods in which Milo turns a server's Error message into a plain exception. */
  private static final Set<String> ERROR_MESSAGE = Set.of("onError", "userEventTriggered");

  private Failures() {}

  /** Why no session could be opened. */
  public static String atOpening(Access access, Exception failure) {
    if (!(root(failure) instanceof UaException refusal) || refusal instanceof RefusedCertificate) {
      return atWork(access, failure);
    }
    long code = Statuses.code(refusal.getStatusCode());
    String status = Statuses.name(refusal.getStatusCode());
    if (isAboutLogin(failure)) {
      return "the server refuses the login (%s); check %suser and its password or certificate"
          .formatted(status, access.keys());
    }
    if (code == StatusCodes.Bad_TooManySessions) {
      return "the server has no session free (%s); close another client, or raise the server's limit"
          .formatted(status);
    }
    if (code == StatusCodes.Bad_SecurityChecksFailed && !isFromServer(refusal)) {
      return ("the server's answer fails our security checks (%s); check that its certificate belongs"
              + " to its key, and that one server answers at this address")
          .formatted(refusal.getMessage());
    }
    boolean aboutCertificate =
        code == StatusCodes.Bad_SecurityChecksFailed || status.startsWith("Bad_Certificate");
    return aboutCertificate && isFromServer(refusal)
        ? ourCertificate(access, refusal.getStatusCode())
        : atWork(access, failure);
  }

  /** Why a job ended on a session that had been opened: neither login nor trust is at fault. */
  public static String atWork(Access access, Exception failure) {
    Throwable root = root(failure);
    if (root instanceof UnknownHostException) {
      return "the host name is not known; check " + access.keys() + "endpoint";
    }
    if (root instanceof SocketException) {
      return "no connection (" + root.getMessage() + ")";
    }
    if (root instanceof ClosedChannelException) {
      return "the connection was lost";
    }
    if (root instanceof UaServiceFaultException fault) {
      return "the server answers " + Statuses.describe(fault.getStatusCode());
    }
    return Objects.requireNonNullElse(root.getMessage(), root.toString());
  }

  static boolean isAboutLogin(Exception failure) {
    return root(failure) instanceof UaException refusal
        && LOGIN.contains(Statuses.code(refusal.getStatusCode()));
  }

  private static String ourCertificate(Access access, StatusCode status) {
    long code = Statuses.code(status);
    String name = Statuses.name(status);
    Path file = access.pki().certificateFile();
    if (code == StatusCodes.Bad_CertificateUntrusted) {
      return "the server refuses our certificate (%s); add %s to its trust list"
          .formatted(name, file);
    }
    if (code == StatusCodes.Bad_CertificateTimeInvalid) {
      return "by the server's clock our certificate %s is not valid (%s); set that clock"
          .formatted(file, name);
    }
    if (code == StatusCodes.Bad_SecurityChecksFailed) {
      // The specification has a server give this one code for many causes.
      return ("the server's security checks fail (%s), and only its log says which. Most often it"
              + " refuses our certificate: add %s to its trust list. Otherwise check its clock")
          .formatted(name, file);
    }
    return "the server refuses our certificate %s with %s"
        .formatted(file, Statuses.describe(status));
  }

  private static boolean isFromServer(UaException refusal) {
    return refusal instanceof UaServiceFaultException
        || Arrays.stream(refusal.getStackTrace())
            .limit(1)
            .anyMatch(frame -> ERROR_MESSAGE.contains(frame.getMethodName()));
  }

  private static Throwable root(Exception failure) {
    Throwable root = failure;
    while (root.getCause() != null && failure instanceof UaException) {
      root = root.getCause();
    }
    return root;
  }
}
