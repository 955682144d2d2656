package org.sensorsieve.launcher;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.VerdictSink;

/** Prints each change of verdict. It runs inside the demo's container. */
@Component
public final class DemoConsole implements VerdictSink {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss");

  private final Map<String, MonitorStatus> latest = new ConcurrentHashMap<>();

  @Override
  public void update(MonitorStatus status) {
    Optional<MonitorStatus> before = Optional.ofNullable(latest.put(status.monitor(), status));
    for (String line : StatusChanges.between(before, status)) {
      System.out.println(TIME.format(LocalTime.now(ZoneId.systemDefault())) + "  " + line.strip());
    }
  }
}
