package org.example.adapter;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.example.platform.TagService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.control.Alarm;
import org.sensorsieve.api.control.Assessment;
import org.sensorsieve.api.control.MonitorAdmin;
import org.sensorsieve.api.control.Outlet;
import org.sensorsieve.api.control.Sink;
import org.sensorsieve.api.verdict.MonitorStatus;

/** Writes each verdict to the tag that {@code platform.flags} names, and lists the alarms. */
@Component(property = Sink.NAME + "=platform")
public final class PlatformSink implements Sink {
  private final TagService host;

  @Activate
  public PlatformSink(@Reference TagService host) {
    this.host = host;
  }

  @Override
  public Outlet open(MonitorAdmin monitor, Map<String, String> settings) {
    String flags = settings.getOrDefault("flags", "");
    if (!flags.contains("{sensor}")) {
      throw new IllegalArgumentException("platform.flags must name a tag with {sensor} in it");
    }
    return new Outlet() {
      private final Set<String> written = new HashSet<>();

      @Override
      public void update(MonitorStatus status) {
        for (Assessment sensor : monitor.assessments()) {
          String tag = flags.replace("{sensor}", sensor.verdict().sensor());
          host.write(tag, sensor.onlyScreened() ? "screened" : sensor.verdict().status().label());
          written.add(tag);
        }
        monitor.alarms().forEach(alarm -> list(monitor, alarm, !alarm.acknowledged()));
      }

      @Override
      public void close() {
        written.forEach(tag -> host.write(tag, "unknown"));
        monitor.alarms().forEach(alarm -> list(monitor, alarm, false));
      }
    };
  }

  private void list(MonitorAdmin monitor, Alarm alarm, boolean shown) {
    String id = monitor.name() + "/" + alarm.id();
    if (shown) {
      host.raise(id, alarm.message(), user -> monitor.acknowledge(alarm.id(), "", user));
    } else {
      host.clear(id);
    }
  }
}
