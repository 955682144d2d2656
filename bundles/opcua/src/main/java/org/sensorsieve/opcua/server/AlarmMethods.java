package org.sensorsieve.opcua.server;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.InputException;

/** Passes the calls on one condition to its monitor, which keeps the state and the journal. */
final class AlarmMethods implements Calls.Method {
  private static final NodeId ACKNOWLEDGE = NodeIds.AcknowledgeableConditionType_Acknowledge;
  private static final NodeId TIMED = NodeIds.ShelvedStateMachineType_TimedShelve;
  private static final NodeId ONE_SHOT = NodeIds.ShelvedStateMachineType_OneShotShelve;
  private static final NodeId UNSHELVE = NodeIds.ShelvedStateMachineType_Unshelve;

  static final List<NodeId> OF_CONDITION =
      List.of(
          ACKNOWLEDGE,
          NodeIds.ConditionType_AddComment,
          NodeIds.ConditionType_Enable,
          NodeIds.ConditionType_Disable);
  static final List<NodeId> OF_SHELVING = List.of(TIMED, ONE_SHOT, UNSHELVE);

  /** Clients also name the shelving methods by their declarations in AlarmConditionType. */
  private static final Map<NodeId, NodeId> ALIASES =
      Map.of(
          NodeIds.AlarmConditionType_ShelvingState_TimedShelve, TIMED,
          NodeIds.AlarmConditionType_ShelvingState_OneShotShelve, ONE_SHOT,
          NodeIds.AlarmConditionType_ShelvingState_Unshelve, UNSHELVE);

  private static final Duration LONGEST_SHELVING = Duration.ofDays(365);

  private final Space space;
  private final Condition condition;
  private final Supplier<Optional<MonitorControl>> control;
  private final Runnable mirror;

  /** The last argument brings the monitor's conditions up to date. */
  AlarmMethods(
      Space space,
      Condition condition,
      Supplier<Optional<MonitorControl>> control,
      Runnable mirror) {
    this.space = space;
    this.condition = condition;
    this.control = control;
    this.mirror = mirror;
  }

  @Override
  public void call(Session session, CallMethodRequest request) throws UaException {
    NodeId method = ALIASES.getOrDefault(request.getMethodId(), request.getMethodId());
    if (!OF_CONDITION.contains(method) && !OF_SHELVING.contains(method)) {
      throw new UaException(StatusCodes.Bad_MethodInvalid);
    }
    String user = user(session);
    MonitorControl monitor =
        control.get().orElseThrow(() -> new UaException(StatusCodes.Bad_InvalidState));
    synchronized (space) {
      mirror.run();
      try {
        if (method.equals(ACKNOWLEDGE)) {
          acknowledge(monitor, user, Calls.arguments(request, 2));
        } else if (OF_SHELVING.contains(method)) {
          shelve(monitor, user, method, Calls.arguments(request, method.equals(TIMED) ? 1 : 0));
        } else {
          throw new UaException(StatusCodes.Bad_NotSupported);
        }
      } catch (InputException e) {
        throw new UaException(StatusCodes.Bad_InvalidState, e);
      }
      mirror.run();
    }
  }

  private void acknowledge(MonitorControl monitor, String user, Variant[] arguments)
      throws UaException {
    if (!condition.knows(Calls.as(ByteString.class, arguments[0]))) {
      throw new UaException(StatusCodes.Bad_EventIdUnknown);
    }
    if (condition.alarm().acknowledged()) {
      throw new UaException(StatusCodes.Bad_ConditionBranchAlreadyAcked);
    }
    String comment =
        arguments[1].isNull() ? null : Calls.as(LocalizedText.class, arguments[1]).text();
    monitor.acknowledge(condition.alarm().id(), user, Objects.requireNonNullElse(comment, ""));
  }

  private void shelve(MonitorControl monitor, String user, NodeId method, Variant[] arguments)
      throws UaException {
    AlarmState alarm = condition.alarm();
    if (method.equals(UNSHELVE)) {
      if (!alarm.shelved()) {
        throw new UaException(StatusCodes.Bad_ConditionNotShelved);
      }
      monitor.unshelve(alarm.id(), user);
      return;
    }
    if (alarm.shelved() && alarm.shelvedUntil().isPresent() == method.equals(TIMED)) {
      throw new UaException(StatusCodes.Bad_ConditionAlreadyShelved);
    }
    Optional<Instant> until = Optional.empty();
    if (method.equals(TIMED)) {
      double millis = Calls.as(Double.class, arguments[0]);
      if (!(millis > 0 && millis <= LONGEST_SHELVING.toMillis())) {
        throw new UaException(StatusCodes.Bad_ShelvingTimeOutOfRange);
      }
      until = Optional.of(Instant.now().plusMillis((long) millis));
    }
    monitor.shelve(alarm.id(), until, user);
  }

  private static String user(Session session) throws UaException {
    if (session.getIdentity() instanceof Identity.UsernameIdentity named) {
      return named.getUsername();
    }
    if (session.getIdentity() instanceof Identity.X509UserIdentity certified) {
      return certified.getCertificate().getSubjectX500Principal().getName();
    }
    throw new UaException(StatusCodes.Bad_UserAccessDenied);
  }
}
