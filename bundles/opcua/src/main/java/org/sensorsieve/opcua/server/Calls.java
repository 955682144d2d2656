package org.sensorsieve.opcua.server;

import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.methods.MethodInvocationHandler;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;

/** The checking of a method's arguments and the form of its result. */
final class Calls {
  /** A method without output arguments. */
  interface Method {
    void call(Session session, CallMethodRequest request) throws UaException;
  }

  private Calls() {}

  static MethodInvocationHandler handler(Method method) {
    return (context, request) -> {
      StatusCode status = StatusCode.GOOD;
      try {
        method.call(context.getSession().orElseThrow(), request);
      } catch (UaException e) {
        status = e.getStatusCode();
      }
      return new CallMethodResult(status, new StatusCode[0], new DiagnosticInfo[0], new Variant[0]);
    };
  }

  /** The request's arguments, of which there must be just so many. */
  static Variant[] arguments(CallMethodRequest request, int count) throws UaException {
    Variant[] arguments = Objects.requireNonNullElse(request.getInputArguments(), new Variant[0]);
    if (arguments.length != count) {
      throw new UaException(
          arguments.length < count
              ? StatusCodes.Bad_ArgumentsMissing
              : StatusCodes.Bad_TooManyArguments);
    }
    return arguments;
  }

  static <T> T as(Class<T> type, Variant argument) throws UaException {
    if (!type.isInstance(argument.value())) {
      throw new UaException(StatusCodes.Bad_InvalidArgument);
    }
    return type.cast(Objects.requireNonNull(argument.value()));
  }
}
