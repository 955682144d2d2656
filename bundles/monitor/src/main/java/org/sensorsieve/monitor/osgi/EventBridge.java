package org.sensorsieve.monitor.osgi;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.event.Event;
import org.osgi.service.event.EventAdmin;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.api.verdict.VerdictSink;

/** Posts each change of state and of verdict to Event Admin, where the host has one. */
@Component
public final class EventBridge implements VerdictSink {
  private final EventAdmin events;
  private final Map<String, MonitorStatus> before = new ConcurrentHashMap<>();

  @Activate
  public EventBridge(@Reference EventAdmin events) {
    this.events = events;
  }

  @Override
  public void update(MonitorStatus status) {
    MonitorStatus old =
        status.state() == MonitorState.STOPPED
            ? before.remove(status.monitor())
            : before.put(status.monitor(), status);
    if (old == null || old.state() != status.state()) {
      events.postEvent(
          new Event(
              "org/sensorsieve/monitor/" + status.state().name(),
              Map.of(
                  "monitor",
                  status.monitor(),
                  "state",
                  status.state().label(),
                  "reason",
                  status.reason())));
    }
    Map<String, Status> was = new HashMap<>();
    if (old != null) {
      old.sensors()
          .forEach(sensor -> was.put(sensor.verdict().sensor(), sensor.verdict().status()));
    }
    for (SensorStatus sensor : status.sensors()) {
      Verdict verdict = sensor.verdict();
      if (verdict.status() != was.getOrDefault(verdict.sensor(), Status.UNKNOWN)) {
        events.postEvent(
            new Event(
                "org/sensorsieve/sensor/" + verdict.status().name(),
                properties(status.monitor(), verdict)));
      }
    }
  }

  private static Map<String, Object> properties(String monitor, Verdict verdict) {
    Map<String, Object> properties = new HashMap<>();
    properties.put("monitor", monitor);
    properties.put("sensor", verdict.sensor());
    properties.put("status", verdict.status().label());
    properties.put("reason", verdict.reason());
    if (verdict.status() != Status.UNKNOWN) {
      properties.put("probability", verdict.probability());
    }
    verdict.fault().ifPresent(fault -> properties.put("kind", fault.kind().label()));
    return properties;
  }
}
