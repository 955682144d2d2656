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

/** One factory configuration, and so one monitor. */
@Component(
    service = {},
    configurationPid = "org.sensorsieve.monitor",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = MonitorConfig.class, factory = true)
public final class MonitorComponent {
  private final Starter starter;

  @Activate
  public MonitorComponent(@Reference RuntimeComponent runtime, Map<String, Object> properties) {
    starter = runtime.starter();
    starter.put(this, properties);
  }

  @Modified
  void modified(Map<String, Object> properties) {
    starter.put(this, properties);
  }

  @Deactivate
  void deactivate() {
    starter.remove(this);
  }
}
