package org.sensorsieve.monitor.osgi;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.ResultLog;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.MonitorControl;

/** All monitors as one Felix Health Check. It is loaded only if the host asks for it. */
@Component(property = {HealthCheck.NAME + "=SensorSieve", HealthCheck.TAGS + "=sensorsieve"})
public final class MonitorHealth implements HealthCheck {
  private final List<MonitorControl> monitors = new CopyOnWriteArrayList<>();

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addMonitor(MonitorControl monitor) {
    monitors.add(monitor);
  }

  void removeMonitor(MonitorControl monitor) {
    monitors.remove(monitor);
  }

  @Override
  public Result execute() {
    if (monitors.isEmpty()) {
      return new Result(Result.Status.WARN, "No monitor is configured.");
    }
    ResultLog log = new ResultLog();
    for (MonitorControl monitor : monitors) {
      MonitorStatus status = monitor.status();
      String name = status.monitor();
      Result.Status health = health(status.state());
      log.add(
          new ResultLog.Entry(
              health, name + ": " + status.state().label() + ". " + status.reason()));
      for (Status abnormal : List.of(Status.FAULTY, Status.UNKNOWN)) {
        List<String> sensors =
            status.sensors().stream()
                .filter(s -> !s.outOfService() && s.verdict().status() == abnormal)
                .map(s -> s.verdict().sensor())
                .toList();
        if (!sensors.isEmpty() && (abnormal == Status.FAULTY || health == Result.Status.OK)) {
          log.add(
              new ResultLog.Entry(
                  Result.Status.WARN,
                  name + ": " + abnormal.label() + ": " + String.join(", ", sensors)));
        }
      }
      monitor
          .warnings()
          .forEach(
              warning -> log.add(new ResultLog.Entry(Result.Status.WARN, name + ": " + warning)));
    }
    return new Result(log);
  }

  private static Result.Status health(MonitorState state) {
    return switch (state) {
      case MONITORING -> Result.Status.OK;
      case MODEL_NO_LONGER_FITS -> Result.Status.WARN;
      case WAITING, COLLECTING, TRAINING, STOPPED -> Result.Status.TEMPORARILY_UNAVAILABLE;
      case LINK_LOST, MISCONFIGURED -> Result.Status.CRITICAL;
    };
  }
}
