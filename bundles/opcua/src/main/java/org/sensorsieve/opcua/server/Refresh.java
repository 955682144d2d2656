package org.sensorsieve.opcua.server;

import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaMethodNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** ConditionRefresh and ConditionRefresh2, which replay to the caller's subscription alone. */
final class Refresh {
  private final Space space;
  private final Supplier<Stream<Condition>> conditions;
  private final EventFields start;
  private final EventFields end;

  Refresh(Space space, Supplier<Stream<Condition>> conditions) {
    this.space = space;
    this.conditions = conditions;
    start = marker("RefreshStart", NodeIds.RefreshStartEventType);
    end = marker("RefreshEnd", NodeIds.RefreshEndEventType);
  }

  /** Replaces Milo's handlers, which replay nothing. */
  void install() {
    install(NodeIds.ConditionType_ConditionRefresh, 1);
    install(NodeIds.ConditionType_ConditionRefresh2, 2);
  }

  private void install(NodeId method, int arguments) {
    UaNode node = space.server().getAddressSpaceManager().getManagedNode(method).orElseThrow();
    ((UaMethodNode) node)
        .setInvocationHandler(
            Calls.handler(
                (session, request) -> refresh(session, Calls.arguments(request, arguments))));
  }

  private EventFields marker(String name, NodeId type) {
    return new EventFields(space, "/" + name, space.name(name), type, NodeIds.Server, "Server");
  }

  private void refresh(Session session, Variant[] arguments) throws UaException {
    UInteger id = Calls.as(UInteger.class, arguments[0]);
    Subscription subscription = session.getSubscriptionManager().getSubscription(id);
    if (subscription == null) {
      throw new UaException(
          space.server().getSubscriptions().containsKey(id)
              ? StatusCodes.Bad_UserAccessDenied
              : StatusCodes.Bad_SubscriptionIdInvalid);
    }
    UInteger only = arguments.length > 1 ? Calls.as(UInteger.class, arguments[1]) : null;
    List<EventItem> listeners =
        subscription.getMonitoredItems().values().stream()
            .filter(
                item -> item instanceof EventItem && (only == null || only.equals(item.getId())))
            .map(EventItem.class::cast)
            .toList();
    if (listeners.isEmpty()) {
      throw new UaException(
          only == null ? StatusCodes.Bad_NothingToDo : StatusCodes.Bad_MonitoredItemIdInvalid);
    }
    synchronized (space) {
      Instant now = Instant.now();
      start.stamp(now, now);
      end.stamp(now, now);
      for (EventItem listener : listeners) {
        if (listener.isSamplingEnabled()) {
          listener.onEvent(start.event());
          conditions.get().forEach(condition -> condition.replay(listener));
          listener.onEvent(end.event());
        }
      }
    }
  }
}
