package org.sensorsieve.opcua.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.MonitorState;

class AlarmsTest extends ServerCase {
  private static final List<String> FIELDS =
      List.of(
          "EventType",
          "EventId",
          "SourceName",
          "ConditionName",
          "ActiveState/Id",
          "AckedState/Id",
          "Retain",
          "ClientUserId",
          "Comment",
          "ShelvingState/CurrentState");
  private static final NodeId ALARM = id("bridge/A/Alarm");

  /** Listens as an alarm list does: to conditions only, naming inherited fields by a subtype. */
  private static final class Listener {
    final BlockingQueue<Map<String, Object>> events = new LinkedBlockingQueue<>();
    final OpcUaSubscription subscription;

    Listener(OpcUaClient client, NodeId notifier) throws Exception {
      SimpleAttributeOperand[] select =
          FIELDS.stream()
              .map(
                  field ->
                      Arrays.stream(field.split("/"))
                          .map(name -> new QualifiedName(0, name))
                          .toArray(QualifiedName[]::new))
              .map(
                  path ->
                      new SimpleAttributeOperand(
                          NodeIds.AlarmConditionType, path, AttributeId.Value.uid(), null))
              .toArray(SimpleAttributeOperand[]::new);
      ExtensionObject type =
          ExtensionObject.encode(
              client.getStaticEncodingContext(),
              new LiteralOperand(new Variant(NodeIds.ConditionType)));
      ContentFilterElement[] where = {
        new ContentFilterElement(FilterOperator.OfType, new ExtensionObject[] {type})
      };
      OpcUaMonitoredItem item =
          OpcUaMonitoredItem.newEventItem(
              notifier, new EventFilter(select, new ContentFilter(where)));
      item.setEventValueListener(
          (source, values) -> {
            Map<String, Object> event = new HashMap<>();
            for (int i = 0; i < values.length; i++) {
              Object value = values[i].value();
              event.put(FIELDS.get(i), value instanceof LocalizedText text ? text.text() : value);
            }
            events.add(event);
          });
      subscription = new OpcUaSubscription(client, 20);
      subscription.create();
      subscription.addMonitoredItem(item);
      subscription.synchronizeMonitoredItems();
    }

    Map<String, Object> next() throws InterruptedException {
      return Objects.requireNonNull(events.poll(90, TimeUnit.SECONDS), "no event came");
    }

    UInteger id() {
      return subscription.getSubscriptionId().orElseThrow();
    }
  }

  private static long call(OpcUaClient client, NodeId object, NodeId method, Object... arguments)
      throws UaException {
    Variant[] variants = Arrays.stream(arguments).map(Variant::new).toArray(Variant[]::new);
    return client
        .call(List.of(new CallMethodRequest(object, method, variants)))
        .getResults()[0]
        .getStatusCode()
        .value();
  }

  private static long acknowledge(OpcUaClient client, Object eventId) throws UaException {
    return call(
        client,
        ALARM,
        NodeIds.AcknowledgeableConditionType_Acknowledge,
        eventId,
        LocalizedText.english("seen"));
  }

  @Test
  void aFaultRaisesAnAlarmThatOnlyAUserCanAcknowledgeAndOnlyOnce() throws Exception {
    start("A", "B");
    OpcUaClient ann = login("ann", PASSWORD);
    Listener listener = new Listener(ann, NodeIds.Server);
    monitor.judge("A");
    Map<String, Object> raised = listener.next();
    assertThat(raised)
        .containsEntry("EventType", new NodeId(0, 18_347))
        .containsEntry("SourceName", "bridge/A")
        .containsEntry("ActiveState/Id", true)
        .containsEntry("AckedState/Id", false);

    Object eventId = raised.get("EventId");
    assertThat(acknowledge(anonymous(), eventId)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(acknowledge(ann, ByteString.of(new byte[16])))
        .isEqualTo(StatusCodes.Bad_EventIdUnknown);
    assertThat(acknowledge(ann, "text")).isEqualTo(StatusCodes.Bad_InvalidArgument);
    assertThat(acknowledge(ann, eventId)).isEqualTo(StatusCodes.Good);
    assertThat(acknowledge(ann, eventId)).isEqualTo(StatusCodes.Bad_ConditionBranchAlreadyAcked);
    assertThat(monitor.journal).containsExactly("acknowledge A ann seen");
    assertThat(listener.next())
        .containsEntry("AckedState/Id", true)
        .containsEntry("ClientUserId", "ann")
        .containsEntry("Comment", "seen");

    monitor.judge();
    assertThat(listener.next())
        .containsEntry("ActiveState/Id", false)
        .containsEntry("Retain", false);
    monitor.judge("A");
    listener.next();
    assertThat(acknowledge(ann, eventId))
        .as("an earlier activation")
        .isEqualTo(StatusCodes.Bad_EventIdUnknown);
  }

  @Test
  void aRefreshReplaysTheRetainedConditionsToTheCallerAlone() throws Exception {
    start("A", "B", "C");
    OpcUaClient client = anonymous();
    monitor.judge("A", "C");
    awaitValue(client, "bridge/C/Alarm/Retain", true, StatusCodes.Good);
    Listener caller = new Listener(client, id("bridge"));
    Listener bystander = new Listener(anonymous(), id("SensorSieve"));

    NodeId refresh = NodeIds.ConditionType_ConditionRefresh;
    assertThat(call(client, NodeIds.ConditionType, refresh, bystander.id()))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    // In one message: Milo's client does not notice if a subscription's first two change places.
    caller.subscription.setPublishingMode(false);
    assertThat(call(client, NodeIds.ConditionType, refresh, caller.id()))
        .isEqualTo(StatusCodes.Good);
    caller.subscription.setPublishingMode(true);
    assertThat(caller.next()).containsEntry("EventType", NodeIds.RefreshStartEventType);
    assertThat(caller.next()).containsEntry("SourceName", "bridge/A");
    assertThat(caller.next()).containsEntry("SourceName", "bridge/C");
    assertThat(caller.next()).containsEntry("EventType", NodeIds.RefreshEndEventType);

    monitor.enter(MonitorState.MODEL_NO_LONGER_FITS);
    assertThat(bystander.next()).containsEntry("ConditionName", "ModelAlarm");
  }

  @Test
  void aRefreshOfASubscriptionWithoutEventItemsHasNothingToDo() throws Exception {
    start("A", "B", "C");
    OpcUaClient client = anonymous();
    OpcUaSubscription subscription = new OpcUaSubscription(client, 20);
    subscription.create();
    assertThat(
            call(
                client,
                NodeIds.ConditionType,
                NodeIds.ConditionType_ConditionRefresh,
                subscription.getSubscriptionId().orElseThrow()))
        .isEqualTo(StatusCodes.Bad_NothingToDo);
  }

  @Test
  void aLostLinkIsOneAlarmAndNotOnePerSensor() throws Exception {
    start("A", "B", "C");
    OpcUaClient client = anonymous();
    monitor.judge();
    awaitValue(client, "bridge/C/Fault", false, StatusCodes.Good);
    Listener listener = new Listener(client, NodeIds.Server);
    monitor.loseLink();
    assertThat(listener.next())
        .containsEntry("ConditionName", "LinkAlarm")
        .containsEntry("ActiveState/Id", true);
    monitor.judge();
    assertThat(listener.next())
        .containsEntry("ConditionName", "LinkAlarm")
        .containsEntry("ActiveState/Id", false);
  }

  @Test
  void anAlarmCanBeShelvedForATimeOrOnceAndUnshelved() throws Exception {
    start("A");
    OpcUaClient ann = login("ann", PASSWORD);
    Listener listener = new Listener(ann, NodeIds.Server);
    monitor.judge("A");
    listener.next();
    NodeId state = id("bridge/A/Alarm/ShelvingState");
    NodeId timed = NodeIds.ShelvedStateMachineType_TimedShelve;
    NodeId unshelve = NodeIds.ShelvedStateMachineType_Unshelve;

    assertThat(call(ann, state, unshelve)).isEqualTo(StatusCodes.Bad_ConditionNotShelved);
    assertThat(call(ann, state, timed, Double.NaN))
        .isEqualTo(StatusCodes.Bad_ShelvingTimeOutOfRange);
    assertThat(call(anonymous(), state, timed, 6e5)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(call(ann, state, timed, 6e5)).isEqualTo(StatusCodes.Good);
    assertThat(listener.next()).containsEntry("ShelvingState/CurrentState", "TimedShelved");
    assertThat((Double) read(ann, "bridge/A/Alarm/ShelvingState/UnshelveTime").value().value())
        .isBetween(3e5, 6e5);
    assertThat(call(ann, state, timed, 6e5)).isEqualTo(StatusCodes.Bad_ConditionAlreadyShelved);
    assertThat(call(ann, ALARM, NodeIds.AlarmConditionType_ShelvingState_OneShotShelve))
        .isEqualTo(StatusCodes.Good);
    assertThat(listener.next()).containsEntry("ShelvingState/CurrentState", "OneShotShelved");
    assertThat(call(ann, state, unshelve)).isEqualTo(StatusCodes.Good);
    assertThat(listener.next()).containsEntry("ShelvingState/CurrentState", "Unshelved");
    assertThat(monitor.journal).containsExactly("shelve A ann", "shelve A ann", "unshelve A ann");
  }
}
