package org.sensorsieve.monitor.osgi;

import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.sensorsieve.monitor.config.MonitorConfig;
import org.sensorsieve.monitor.live.Monitors;

/** One factory configuration, and so one monitor. */
@Component(
    service = {},
    configurationPid = "org.sensorsieve.monitor",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = MonitorConfig.class, factory = true)
public final class MonitorComponent {
  private final Monitors monitors;

  @Activate
  public MonitorComponent(@Reference RuntimeComponent runtime, Map<String, Object> properties) {
    monitors = runtime.monitors();
    monitors.put(this, properties);
  }

  @Modified
  void modified(Map<String, Object> properties) {
    monitors.put(this, properties);
  }

  @Deactivate
  void deactivate() {
    monitors.remove(this);
  }
}
