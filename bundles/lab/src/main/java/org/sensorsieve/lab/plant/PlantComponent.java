package org.sensorsieve.lab.plant;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.api.verdict.VerdictSink;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.bridge.SideBySide;
import org.sensorsieve.lab.bridge.Warmth;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.LiveFaults;
import org.sensorsieve.lab.fault.SizedFault;
import org.sensorsieve.lib.milo.MiloRuntime;
import org.slf4j.LoggerFactory;

/** The demo's plant: the simulated bridge, with sensors that fail after their first verdicts. */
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

    @AttributeDefinition(description = "The number of sensors, up to 20000.")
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

    @AttributeDefinition(
        description = "Seconds between the readings of eight slow tags, or 0 for none.")
    double slow_step() default 0;

    @AttributeDefinition(
        description = "The slow tag that drifts after its first verdict, or empty.")
    String drift_sensor() default "T3";
  }

  /** Of the signal's recent sigma, reached in about 3 minutes at the default rate. */
  private static final SizedFault DRIFT = SizedFault.parse("ramp:3");

  private final Plant plant;

  /** The faults that wait for their sensor's first ok. */
  private final Map<String, SizedFault> pending = new ConcurrentHashMap<>();

  /** The reference keeps Milo's pools alive until this component has stopped. */
  @Activate
  public PlantComponent(@Reference MiloRuntime milo, Config config) {
    Bridge bridge = Bridge.builder().sensors(config.sensors()).rate(config.rate()).build();
    plan(
        "fault.sensor",
        config.fault_sensor(),
        bridge.sensors(),
        SizedFault.standard(Faults.kind(config.fault_kind())));
    Recording recording = bridge.recording(Double.POSITIVE_INFINITY, config.seed());
    double step = config.slow_step();
    if (step != 0) {
      if (!(step * config.rate() >= 1)) {
        throw new InputException(
            "slow.step must be 0, or at least the step of the rate, not " + step + ".");
      }
      plan("drift.sensor", config.drift_sensor(), Warmth.NAMES, DRIFT);
      recording =
          new SideBySide(recording, () -> new Warmth(step, config.seed())::next, step, true);
    }
    plant =
        Plant.start(recording, PlantOptions.live(config.port(), config.block(), config.backlog()));
    LoggerFactory.getLogger(PlantComponent.class).info("Simulated plant at {}", plant.endpoint());
  }

  private void plan(String key, String given, List<String> sensors, SizedFault fault) {
    String sensor = given.strip();
    if (sensors.contains(sensor)) {
      pending.put(sensor, fault);
    } else if (!sensor.isEmpty()) {
      throw new InputException(
          "%s: the bridge has no \"%s\". Name one such as %s, or leave it empty."
              .formatted(key, sensor, sensors.get(0)));
    }
  }

  @Deactivate
  void stop() {
    plant.close();
  }

  @Override
  public void update(MonitorStatus status) {
    for (SensorStatus each : status.sensors()) {
      Verdict verdict = each.verdict();
      SizedFault fault = verdict.status() == Status.OK ? pending.remove(verdict.sensor()) : null;
      if (fault != null) {
        faults().inject(verdict.sensor(), fault);
      }
    }
  }

  LiveFaults faults() {
    return plant.faults();
  }
}
