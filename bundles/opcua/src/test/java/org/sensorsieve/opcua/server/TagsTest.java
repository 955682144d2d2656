package org.sensorsieve.opcua.server;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.opcua.ScriptedMonitor;

class TagsTest extends ServerCase {
  private static final long STALE = StatusCodes.Uncertain_NoCommunicationLastUsableValue;

  @Test
  void tagsFollowASensorFromNoVerdictThroughAFaultToALostLink() throws Exception {
    start("A", "B");
    OpcUaClient client = anonymous();
    awaitValue(client, "bridge/A/Fault", null, StatusCodes.Bad_WaitingForInitialData);
    awaitValue(client, "bridge/FaultCount", null, StatusCodes.Bad_WaitingForInitialData);
    awaitValue(client, "bridge/A/Reason", "No data yet.", StatusCodes.Good);

    monitor.judge("A");
    Map<String, Object> expected =
        Map.of(
            "A/Fault",
            true,
            "A/Probability",
            0.99,
            "A/Kind",
            "spike",
            "A/DeviceHealth",
            1,
            "A/Estimate",
            1.5,
            "B/Fault",
            false,
            "B/DeviceHealth",
            0,
            "State",
            "monitoring",
            "FaultCount",
            uint(1),
            "LastDiagnosis",
            new DateTime(ScriptedMonitor.DIAGNOSED));
    expected.forEach(
        (node, value) -> awaitValue(client, "bridge/" + node, value, StatusCodes.Good));
    awaitValue(client, "bridge/B/Estimate", null, StatusCodes.Bad_NoData);
    assertThat(read(client, "bridge/A/Fault").sourceTime().getJavaInstant())
        .isEqualTo(ScriptedMonitor.DIAGNOSED);
    UInteger beat = (UInteger) read(client, "bridge/Heartbeat").value().value();
    monitor.report();
    awaitValue(client, "bridge/Heartbeat", beat.add(1), StatusCodes.Good);

    monitor.loseLink();
    awaitValue(client, "bridge/A/Fault", true, STALE);
    awaitValue(client, "bridge/B/Fault", false, STALE);
    awaitValue(client, "bridge/FaultCount", uint(1), STALE);
    awaitValue(client, "bridge/State", "link lost", StatusCodes.Good);

    monitor.takeOutOfService("A");
    awaitValue(client, "bridge/A/Fault", null, StatusCodes.Bad_OutOfService);
  }

  @Test
  void tagsTellAComparedSensorFromAScreenedOneAndGiveItsCalibration() throws Exception {
    start("A", "B", "C");
    OpcUaClient client = anonymous();
    awaitValue(client, "bridge/A/Gain", null, StatusCodes.Bad_WaitingForInitialData);
    Assurance low =
        new Assurance(
            true,
            Optional.of(new Measure(0.97, 0.01)),
            Optional.of(new Measure(0.002, 0.001)),
            Map.of(FaultKind.GAIN, 0.04, FaultKind.NOISE, 0.1),
            600);
    Assurance level =
        new Assurance(
            true,
            Optional.empty(),
            Optional.empty(),
            low.ruledOut(),
            600,
            Optional.of(new Assurance.Bias(new Measure(0.3, 0.1), "°C", 2)));
    monitor.assurances.putAll(Map.of("A", low, "B", Assurance.SCREENED, "C", level));
    monitor.judge("C");

    Map.<String, Object>ofEntries(
            entry("A/Witnessed", true),
            entry("A/Gain", 0.97),
            entry("A/GainMargin", 0.01),
            entry("A/Lag", 0.002),
            entry("A/LagMargin", 0.001),
            entry("A/Advice", "watch"),
            entry("A/RuledOutGain", 0.04),
            entry("A/RuledOut", "noise 0.1 sigma, gain 4%"),
            entry("B/Witnessed", false),
            entry("C/RuledOut", ""),
            entry("C/Bias", 0.3),
            entry("C/BiasMargin", 0.1),
            entry("C/Unit", "°C"),
            entry("ScreenedCount", uint(1)),
            entry("GainTolerance", 0.05))
        .forEach((node, value) -> awaitValue(client, "bridge/" + node, value, StatusCodes.Good));
    awaitValue(client, "bridge/B/Gain", null, StatusCodes.Bad_NoData);
    awaitValue(client, "bridge/A/Bias", null, StatusCodes.Bad_NoData);

    monitor.loseLink();
    awaitValue(client, "bridge/A/Gain", 0.97, STALE);
    awaitValue(client, "bridge/ScreenedCount", uint(1), STALE);
    monitor.takeOutOfService("A");
    awaitValue(client, "bridge/A/Gain", null, StatusCodes.Bad_OutOfService);
  }

  @Test
  void aMonitorThatFallsSilentNoLongerVouchesForItsSensors() throws Exception {
    stale = Duration.ofMillis(300);
    start("A");
    monitor.judge();
    OpcUaClient client = anonymous();
    awaitValue(client, "bridge/A/Fault", false, STALE);
    awaitValue(client, "bridge/State", "monitoring", STALE);
  }

  @Test
  void aSubscriptionOutlastsTheRemovalAndReturnOfItsSensor() throws Exception {
    start("A", "B");
    OpcUaSubscription subscription = new OpcUaSubscription(anonymous(), 20);
    subscription.create();
    AtomicReference<DataValue> seen = new AtomicReference<>();
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(id("bridge/A/Fault"));
    item.setDataValueListener((source, value) -> seen.set(value));
    subscription.addMonitoredItem(item);
    subscription.synchronizeMonitoredItems();
    eventually().until(() -> seen.get() != null);

    monitor.drop("A");
    monitor.judge();
    eventually().until(() -> seen.get().statusCode().value() == StatusCodes.Bad_NodeIdUnknown);
    new ScriptedMonitor("bridge", Map.of(), server, "A").judge("A");
    eventually().until(() -> Boolean.TRUE.equals(seen.get().value().value()));
  }

  @Test
  void aSensorMayHaveTheNameOfAMonitorsVariable() throws Exception {
    start("State", "<b>x</b>");
    monitor.judge("State");
    OpcUaClient client = anonymous();
    awaitValue(client, "bridge/State/Fault", true, StatusCodes.Good);
    awaitValue(client, "bridge/<b>x</b>/Fault", false, StatusCodes.Good);
    awaitValue(client, "bridge/State", "monitoring", StatusCodes.Good);
  }

  @Test
  void theServerWaitsForItsPortAndFreesItAgain() throws Exception {
    try (ServerSocket taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      launch(Map.of(), "A");
      monitor.judge("A");
      eventually().during(Duration.ofMillis(300)).until(taken::isBound);
    }
    endpoints();
    awaitValue(anonymous(), "bridge/A/Fault", true, StatusCodes.Good);
    clients.get(0).disconnect();
    server.close();
    new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
  }

  @Test
  void aSensorsVariablesAreStampedByThePlantsClockAloneWhateverTheirStatus() throws Exception {
    start("A");
    OpcUaClient client = anonymous();
    assertThat(read(client, "bridge/A/Reason").sourceTime()).isIn(null, DateTime.MIN_VALUE);

    monitor.judge("A");
    awaitValue(client, "bridge/A/Fault", true, StatusCodes.Good);
    monitor.loseLink();
    awaitValue(client, "bridge/FaultCount", uint(1), STALE);
    for (String variable : List.of("A/Fault", "A/Reason", "FaultCount")) {
      assertThat(read(client, "bridge/" + variable).sourceTime().getJavaInstant())
          .isEqualTo(ScriptedMonitor.DIAGNOSED.plusMillis(1));
    }
  }

  @Test
  void anItemGetsValuesNoFasterThanItsSamplingIntervalAndThenTheLatest() throws Exception {
    start("A");
    OpcUaClient client = anonymous();
    OpcUaSubscription subscription = new OpcUaSubscription(client, 20);
    subscription.create();
    List<Object> slow = new CopyOnWriteArrayList<>();
    List<Object> rare = new CopyOnWriteArrayList<>();
    Map.of(500.0, slow, 600_000.0, rare)
        .forEach(
            (interval, seen) -> {
              OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(id("bridge/Heartbeat"));
              item.setSamplingInterval(interval);
              item.setQueueSize(uint(100));
              item.setDataValueListener((source, value) -> seen.add(value.value().value()));
              subscription.addMonitoredItem(item);
            });
    subscription.synchronizeMonitoredItems();
    for (int beat = 2; beat <= 5; beat++) {
      monitor.report();
      awaitValue(client, "bridge/Heartbeat", uint(beat), StatusCodes.Good);
    }

    eventually().until(() -> slow.contains(uint(5)));
    assertThat(rare).containsExactly(uint(1));
  }
}
