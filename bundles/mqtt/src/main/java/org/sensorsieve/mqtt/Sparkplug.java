package org.sensorsieve.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.sensorsieve.api.source.Feed;

/** Follows the births, data and deaths of Sparkplug B's edge nodes and their devices. */
final class Sparkplug implements PayloadFormat {
  static final String NAMESPACE = "spBv1.0/";

  /** A filter that has every type of message of the nodes that it has any of. */
  private static final Pattern FILTER =
      Pattern.compile("spBv1\\.0/((\\+|[^/+#]+)/(\\+/((\\+|[^/+#]+)/)?)?)?#");

  private static final Pattern TOPIC =
      Pattern.compile("spBv1\\.0/([^/]+)/[ND](BIRTH|DATA|DEATH)/([^/]+)(?:/([^/]+))?");

  /** Metrics of the protocol itself, and a node's description. */
  private static final Pattern NO_SENSOR =
      Pattern.compile("bdSeq|(Node Control|Device Control|Node Info|Properties)/.*");

  private static final int MOST_ORIGINS = 40_000;
  private static final int SEQUENCE_LENGTH = 256;
  private static final Duration BETWEEN_REQUESTS = Duration.ofSeconds(10);

  /** An edge node, with empty text for the device, or one of its devices. */
  private record Origin(String group, String node, String device) {
    Origin edge() {
      return new Origin(group, node, "");
    }

    String topic(String type) {
      return device.isEmpty()
          ? NAMESPACE + group + "/N" + type + "/" + node
          : NAMESPACE + group + "/D" + type + "/" + node + "/" + device;
    }
  }

  /** A metric that is a sensor. */
  private record Channel(Origin origin, String metric, String sensor, DataType type) {}

  /** What is known of an origin. A node's sequence numbers count its devices' messages too. */
  private static final class Life {
    final Map<Long, Channel> aliases = new HashMap<>();
    boolean born;
    OptionalLong session = OptionalLong.empty();
    OptionalLong sequence = OptionalLong.empty();
    OptionalLong askedAt = OptionalLong.empty();
  }

  private final DiscoveredSensors roster;
  private final Feed feed;
  private final Complaints complaints;
  private final String filter;
  private final String naming;
  private final boolean rebirth;
  private final Map<Origin, Life> lives = new HashMap<>();
  private final Map<String, Channel> channels = new HashMap<>();
  private final List<Mqtt3Publish> requests = new ArrayList<>();

  Sparkplug(
      MqttKeys keys, DiscoveredSensors roster, Feed feed, Complaints complaints, boolean mayAsk) {
    this.roster = roster;
    this.feed = feed;
    this.complaints = complaints;
    filter = keys.text("topic", "");
    naming = keys.text("name", "{node}/{device}/{metric}");
    rebirth = keys.flag("rebirth") && mayAsk;
    if (!FILTER.matcher(filter).matches()) {
      throw keys.wrong(
          "topic", "spBv1.0/GROUP/# or spBv1.0/GROUP/+/NODE/#, so that births and deaths come too");
    } else if (!naming.matches(".*\\{(node|device|metric)}.*")) {
      throw keys.wrong("name", "made of {group}, {node}, {device} and {metric}");
    }
  }

  @Override
  public String filter() {
    return filter;
  }

  /** A birth may have been missed, and with it an alias may have come to mean another metric. */
  @Override
  public void forget() {
    lives.clear();
    requests.clear();
  }

  @Override
  public List<Mqtt3Publish> requests() {
    List<Mqtt3Publish> due = List.copyOf(requests);
    requests.clear();
    return due;
  }

  @Override
  public void read(String topic, byte[] bytes, boolean fresh) {
    Matcher parts = TOPIC.matcher(topic);
    if (!fresh || !parts.matches()) {
      return;
    }
    Origin origin =
        new Origin(parts.group(1), parts.group(3), Objects.toString(parts.group(4), ""));
    Payload payload = SparkplugMetrics.parse(bytes);
    String type = parts.group(2);
    if (!origin.device().isEmpty() || type.equals("DATA")) {
      follow(origin.edge(), payload);
    }
    switch (type) {
      case "BIRTH" -> birth(origin, payload);
      case "DATA" -> take(origin, payload, false);
      default -> death(origin, payload);
    }
  }

  private void follow(Origin edge, Payload payload) {
    Life node = life(edge);
    if (payload.hasSeq()) {
      if (node.sequence.stream()
          .anyMatch(last -> (last + 1) % SEQUENCE_LENGTH != payload.getSeq())) {
        feed.count("sequence_gaps", 1);
        askForBirth(edge);
      }
      node.sequence = OptionalLong.of(payload.getSeq());
    }
  }

  private void birth(Origin origin, Payload payload) {
    // What is not born again is gone.
    end(origin, "Its Sparkplug node or device has not announced it again");
    Life life = life(origin);
    life.born = true;
    life.session = SparkplugMetrics.session(payload);
    life.sequence = payload.hasSeq() ? OptionalLong.of(payload.getSeq()) : OptionalLong.empty();
    complaints.withdraw(origin.topic("DATA"));
    take(origin, payload, true);
  }

  private void death(Origin origin, Payload payload) {
    OptionalLong session = SparkplugMetrics.session(payload);
    Life life = life(origin);
    // The will of a node's earlier session may come after the birth of the next.
    if (session.isEmpty() || life.session.isEmpty() || session.equals(life.session)) {
      end(
          origin,
          "Its Sparkplug " + (origin.device().isEmpty() ? "node" : "device") + " is offline");
    }
  }

  /** Ends a device, or a node with all its devices. */
  private void end(Origin origin, String reason) {
    Predicate<Origin> within = other -> other.equals(origin) || other.edge().equals(origin);
    lives.forEach(
        (other, life) -> {
          if (within.test(other)) {
            life.born = false;
            life.aliases.clear();
          }
        });
    channels.values().stream()
        .filter(channel -> within.test(channel.origin()))
        .forEach(channel -> roster.quality(channel.sensor(), Optional.of(reason)));
  }

  /** One metric that cannot be used does not cost the others. */
  private void take(Origin origin, Payload payload, boolean birth) {
    Life life = life(origin);
    BadPayload first = null;
    for (Metric metric : payload.getMetricsList()) {
      try {
        Optional<Channel> channel = identify(origin, life, metric, birth);
        if (channel.isPresent()) {
          roster.add(
              channel.get().sensor(),
              SparkplugMetrics.reading(metric, channel.get().type(), payload));
          channels.put(channel.get().sensor(), channel.get());
          if (birth && metric.hasAlias()) {
            life.aliases.put(metric.getAlias(), channel.get());
          }
          if (!metric.getIsHistorical()) {
            roster.quality(channel.get().sensor(), SparkplugMetrics.badBecause(metric));
          }
        }
      } catch (BadPayload e) {
        first = first == null ? e : first;
      }
    }
    if (!life.born) {
      askForBirth(origin.edge());
    }
    if (first != null) {
      throw first;
    }
  }

  /** Empty for a metric that is no sensor, or is not wanted. */
  private Optional<Channel> identify(Origin origin, Life life, Metric metric, boolean birth) {
    if (metric.getName().isEmpty()) {
      if (!life.born) {
        throw new BadPayload(
            "its aliases are unknown without a birth. "
                + (rebirth
                    ? "The node is asked for one"
                    : "Set mqtt.rebirth = true, or restart the node"));
      }
      return Optional.ofNullable(metric.hasAlias() ? life.aliases.get(metric.getAlias()) : null);
    }
    String sensor = name(origin, metric.getName());
    if (NO_SENSOR.matcher(metric.getName()).matches() || !roster.wants(sensor)) {
      return Optional.empty();
    }
    Channel known = channels.get(sensor);
    if (known != null
        && !(known.origin().equals(origin) && known.metric().equals(metric.getName()))) {
      throw new BadPayload(
          "two metrics would be the sensor \"%s\". Tell them apart in mqtt.name".formatted(sensor));
    }
    return known != null && !birth
        ? Optional.of(known)
        : SparkplugMetrics.type(metric)
            .map(type -> new Channel(origin, metric.getName(), sensor, type));
  }

  private String name(Origin origin, String metric) {
    String template =
        origin.device().isEmpty() ? naming.replaceFirst("\\{device}[/._-]?", "") : naming;
    return template
        .replace("{group}", origin.group())
        .replace("{node}", origin.node())
        .replace("{device}", origin.device())
        .replace("{metric}", metric);
  }

  private void askForBirth(Origin edge) {
    Life node = life(edge);
    long now = System.nanoTime();
    if (rebirth && node.askedAt.stream().allMatch(at -> now - at > BETWEEN_REQUESTS.toNanos())) {
      node.askedAt = OptionalLong.of(now);
      requests.add(
          Mqtt3Publish.builder()
              .topic(edge.topic("CMD"))
              .qos(MqttQos.AT_MOST_ONCE)
              .payload(SparkplugMetrics.rebirthRequest())
              .build());
    }
  }

  private Life life(Origin origin) {
    if (lives.size() >= MOST_ORIGINS && !lives.containsKey(origin)) {
      throw new BadPayload(
          "there are over " + MOST_ORIGINS + " nodes and devices. Narrow mqtt.topic");
    }
    return lives.computeIfAbsent(origin, any -> new Life());
  }
}
