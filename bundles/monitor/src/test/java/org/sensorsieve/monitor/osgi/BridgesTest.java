package org.sensorsieve.monitor.osgi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.felix.hc.api.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.service.event.Event;
import org.osgi.service.event.EventAdmin;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.MonitorControl;

class BridgesTest {
  @Test
  void onlyChangesArePostedAsEvents() {
    List<Event> posted = new ArrayList<>();
    EventBridge bridge =
        new EventBridge(
            new EventAdmin() {
              @Override
              public void postEvent(Event event) {
                posted.add(event);
              }

              @Override
              public void sendEvent(Event event) {
                throw new AssertionError("A handler could block the sink");
              }
            });
    bridge.update(status(MonitorState.MONITORING, Status.OK));
    bridge.update(status(MonitorState.MONITORING, Status.OK));
    bridge.update(status(MonitorState.MONITORING, Status.FAULTY));
    bridge.update(status(MonitorState.LINK_LOST, Status.UNKNOWN));
    assertThat(posted)
        .extracting(event -> event.getTopic().replace("org/sensorsieve/", ""))
        .containsExactly(
            "monitor/MONITORING",
            "sensor/OK",
            "sensor/FAULTY",
            "monitor/LINK_LOST",
            "sensor/UNKNOWN");
    assertThat(posted.get(2).getProperty("sensor")).isEqualTo("S11");
  }

  @ParameterizedTest
  @CsvSource({
    "MONITORING, OK, OK",
    "MONITORING, FAULTY, WARN",
    "MONITORING, UNKNOWN, WARN",
    "COLLECTING, UNKNOWN, TEMPORARILY_UNAVAILABLE",
    "LINK_LOST, UNKNOWN, CRITICAL"
  })
  void healthIsOkOnlyWithEvidence(MonitorState state, Status sensor, Result.Status expected) {
    MonitorHealth health = new MonitorHealth();
    health.addMonitor(
        (MonitorControl)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {MonitorControl.class},
                (proxy, method, arguments) ->
                    method.getName().equals("status") ? status(state, sensor) : List.of()));
    assertThat(health.execute().getStatus()).isEqualTo(expected);
  }

  private static MonitorStatus status(MonitorState state, Status sensor) {
    Verdict verdict = new Verdict("S11", sensor, 0.5, Optional.empty(), "");
    return new MonitorStatus(
        "m",
        state,
        "",
        Optional.empty(),
        List.of(
            new SensorStatus(
                verdict, Optional.empty(), false, OptionalDouble.empty(), OptionalDouble.empty())));
  }
}
