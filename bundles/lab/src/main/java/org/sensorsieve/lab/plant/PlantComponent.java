package org.sensorsieve.lab.plant;

import java.util.concurrent.atomic.AtomicBoolean;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.LiveFaults;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.slf4j.LoggerFactory;

/** The demo's plant: the simulated bridge, with one sensor that fails after the first verdict. */
@Component(
    service = {VerdictSink.class, PlantComponent.class},
    configurationPid = "org.sensorsieve.lab.plant",
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
@Designate(ocd = PlantComponent.Config.class)
public final class PlantComponent implements VerdictSink {
  /** The keys of the configuration; an underscore stands for a dot. */
  @ObjectClassDefinition(
      name = "SensorSieve simulated plant",
      description = "A simulated bridge behind an OPC UA server on loopback.")
  public @interface Config {
    @AttributeDefinition(description = "The TCP port.")
    int port() default 4841;

    @AttributeDefinition(description = "The number of sensors, up to 10000.")
    int sensors() default 18;

    @AttributeDefinition(description = "Samples a second.")
    double rate() default 200;

    @AttributeDefinition(description = "Sets wind, traffic and noise.")
    long seed() default 1;

    @AttributeDefinition(description = "1 for scalar tags, or the samples in an array tag.")
    int block() default 1;

    @AttributeDefinition(description = "Seconds of history that the first subscriber is sent.")
    double backlog() default 120;

    @AttributeDefinition(description = "The sensor that fails after the first verdict, or empty.")
    String fault_sensor() default "S11";

    @AttributeDefinition(description = "How it fails, such as spike, drift or gain.")
    String fault_kind() default "spike";
  }

  private final Plant plant;
  private final String sensor;
  private final FaultKind kind;
  private final AtomicBoolean pending;

  /** The reference keeps Milo's pools alive until this component has stopped. */
  @Activate
  public PlantComponent(@Reference MiloRuntime milo, Config config) {
    Bridge bridge = Bridge.builder().sensors(config.sensors()).rate(config.rate()).build();
    sensor = config.fault_sensor().strip();
    kind = Faults.kind(config.fault_kind());
    if (!sensor.isEmpty() && !bridge.sensors().contains(sensor)) {
      throw new InputException(
          "fault.sensor: the bridge has no \"%s\". Name one such as %s, or leave it empty."
              .formatted(sensor, bridge.sensors().get(0)));
    }
    pending = new AtomicBoolean(!sensor.isEmpty());
    plant =
        Plant.start(
            bridge,
            config.seed(),
            PlantOptions.live(config.port(), config.block(), config.backlog()));
    LoggerFactory.getLogger(PlantComponent.class).info("Simulated plant at {}", plant.endpoint());
  }

  @Deactivate
  void stop() {
    plant.close();
  }

  @Override
  public void update(MonitorStatus status) {
    boolean judged =
        status.sensors().stream()
            .map(SensorStatus::verdict)
            .anyMatch(verdict -> verdict.sensor().equals(sensor) && verdict.status() == Status.OK);
    if (judged && pending.getAndSet(false)) {
      faults().inject(sensor, kind);
    }
  }

  LiveFaults faults() {
    return plant.faults();
  }
}
