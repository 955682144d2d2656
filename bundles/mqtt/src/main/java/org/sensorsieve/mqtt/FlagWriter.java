package org.sensorsieve.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.control.Assessment;
import org.sensorsieve.api.control.MonitorAdmin;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;

/**
 * Publishes a monitor's flags and state, retained. Each connection is a run with an id of its own,
 * and its will ends the state; so a flag is current only while the state is of its run and has not
 * stopped.
 */
final class FlagWriter implements Link.User {
  /** Also mends a state that the late will of an earlier run has overwritten. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  private static final Duration LONGEST_QUIET = Duration.ofSeconds(1);

  private final MonitorAdmin monitor;
  private final FlagTopics topics;

  /** What the broker holds for each sensor, or may hold. */
  private final Map<String, JsonObject> published = new HashMap<>();

  private volatile Optional<String> trouble = Optional.empty();
  private String run = "";
  private @Nullable MonitorStatus shown;
  private long shownAt;
  private long beatAt;

  FlagWriter(MonitorAdmin monitor, FlagTopics topics) {
    this.monitor = monitor;
    this.topics = topics;
  }

  Optional<String> trouble() {
    return trouble;
  }

  @Override
  public Optional<Mqtt3Publish> will() {
    run = UUID.randomUUID().toString();
    return Optional.of(
        retained(topics.state(), state(MonitorState.STOPPED, "The broker has lost the monitor.")));
  }

  @Override
  public void begin(BrokerSession session) {
    shown = null;
  }

  @Override
  public void turn(BrokerSession session) throws IOException, InterruptedException {
    // A status that has grown old turns unknown as it is asked for.
    MonitorStatus status = monitor.status();
    long now = System.nanoTime();
    MonitorStatus before = shown;
    if (status.equals(before) && now - shownAt < LONGEST_QUIET.toNanos()) {
      return;
    }
    Map<String, JsonObject> flags = new LinkedHashMap<>();
    for (Assessment sensor : monitor.assessments()) {
      flags.put(sensor.verdict().sensor(), flag(sensor, status.lastDiagnosis()));
    }
    publish(session, flags, "The monitor no longer has this sensor.");
    if (before == null || before.state() != status.state() || now - beatAt >= HEARTBEAT.toNanos()) {
      publishState(session, status.state(), status.reason());
      beatAt = now;
    }
    shown = status;
    shownAt = now;
    trouble = Optional.empty();
  }

  @Override
  public void end(BrokerSession session) throws IOException, InterruptedException {
    String reason = "The monitor no longer publishes here.";
    publishState(session, MonitorState.STOPPED, reason);
    publish(session, Map.of(), reason);
  }

  @Override
  public void lost(String reason) {
    trouble = Optional.of("The flags are not published. " + reason);
  }

  /** Sends the flags that have changed. A sensor that is not among them turns unknown. */
  private void publish(BrokerSession session, Map<String, JsonObject> flags, String whyGone)
      throws IOException, InterruptedException {
    List<Mqtt3Publish> messages = new ArrayList<>();
    for (String sensor : published.keySet()) {
      if (!flags.containsKey(sensor)) {
        messages.add(retained(topics.flag(sensor), verdict(Verdict.unknown(sensor, whyGone))));
      }
    }
    flags.forEach(
        (sensor, flag) -> {
          if (!flag.equals(published.put(sensor, flag))) {
            messages.add(retained(topics.flag(sensor), flag));
          }
        });
    session.publish(messages);
    published.keySet().retainAll(flags.keySet());
  }

  private void publishState(BrokerSession session, MonitorState state, String reason)
      throws IOException, InterruptedException {
    JsonObject json = state(state, reason);
    json.addProperty("time", Instant.now().toString());
    session.publish(List.of(retained(topics.state(), json)));
  }

  private JsonObject state(MonitorState state, String reason) {
    JsonObject json = new JsonObject();
    json.addProperty("monitor", monitor.name());
    json.addProperty("state", state.label());
    json.addProperty("reason", reason);
    json.addProperty("run", run);
    json.add("time", JsonNull.INSTANCE);
    return json;
  }

  private JsonObject flag(Assessment sensor, Optional<Instant> lastDiagnosis) {
    JsonObject json = verdict(sensor.verdict());
    json.addProperty("screened", sensor.onlyScreened());
    json.addProperty("outOfService", sensor.outOfService());
    json.addProperty("advice", sensor.advice());
    json.addProperty("lastDiagnosis", lastDiagnosis.map(Instant::toString).orElse(null));
    return json;
  }

  /** A flag with every field, as it is without an assessment. */
  private JsonObject verdict(Verdict verdict) {
    JsonObject json = new JsonObject();
    json.addProperty("name", verdict.sensor());
    json.addProperty("status", verdict.status().label());
    json.addProperty(
        "probability", verdict.status() == Status.UNKNOWN ? null : finite(verdict.probability()));
    json.add("fault", verdict.fault().map(FlagWriter::fault).orElse(null));
    json.addProperty("reason", verdict.reason());
    json.addProperty("screened", false);
    json.addProperty("outOfService", false);
    json.addProperty("advice", "unknown");
    json.add("lastDiagnosis", JsonNull.INSTANCE);
    json.addProperty("monitor", monitor.name());
    json.addProperty("run", run);
    return json;
  }

  private static JsonObject fault(Fault fault) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", fault.kind().label());
    json.addProperty("size", finite(fault.size()));
    json.addProperty("sizeUnit", fault.sizeUnit());
    json.addProperty("onset", fault.onset().toString());
    return json;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static Mqtt3Publish retained(String topic, JsonObject json) {
    return Mqtt3Publish.builder()
        .topic(topic)
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(true)
        .payload(json.toString().getBytes(UTF_8))
        .build();
  }
}
