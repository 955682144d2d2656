package org.sensorsieve.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A topic for each sensor, with a number or JSON in it. */
final class PlainTopics implements PayloadFormat {
  private static final String SENSOR = "{sensor}";

  private final DiscoveredSensors roster;
  private final String filter;
  private final Pattern topics;

  PlainTopics(MqttKeys keys, DiscoveredSensors roster) {
    this.roster = roster;
    String template = keys.required("topic", "deck/" + SENSOR);
    List<String> levels = List.of(template.split("/", -1));
    if (!template.contains(SENSOR)
        || levels.stream()
            .anyMatch(level -> !level.equals("+") && level.matches("(?s).*[+#\\x00].*"))
        || levels.stream().anyMatch(level -> level.indexOf(SENSOR) != level.lastIndexOf(SENSOR))) {
      throw keys.wrong(
          "topic",
          "a topic with {sensor} where the sensor's name is, and no wildcard but + for a whole level; or spBv1.0/GROUP/# for Sparkplug B");
    }
    for (String key : List.of("name", "rebirth")) {
      if (keys.has(key)) {
        throw keys.wrong(key, "left out, as it is for Sparkplug B");
      }
    }
    filter =
        levels.stream()
            .map(level -> level.contains(SENSOR) ? "+" : level)
            .collect(Collectors.joining("/"));
    topics = pattern(template);
  }

  /** Matches the topics of a template, with a group for each part of the sensor's name. */
  static Pattern pattern(String template) {
    return Pattern.compile(
        Stream.of(template.split("/", -1))
            .map(
                level ->
                    level.equals("+")
                        ? "[^/]*"
                        : Stream.of(level.split(Pattern.quote(SENSOR), -1))
                            .map(Pattern::quote)
                            .collect(Collectors.joining("([^/]+)")))
            .collect(Collectors.joining("/")));
  }

  @Override
  public String filter() {
    return filter;
  }

  @Override
  public void read(String topic, byte[] payload, boolean fresh) {
    Matcher parts = topics.matcher(topic);
    if (!parts.matches()) {
      return;
    }
    String sensor =
        IntStream.rangeClosed(1, parts.groupCount())
            .mapToObj(parts::group)
            .collect(Collectors.joining("."));
    if (roster.wants(sensor)) {
      SampleBlock reading = PlainPayload.read(new String(payload, UTF_8), SampleBlock.now());
      roster.add(sensor, fresh ? reading : reading.withoutValues());
    }
  }
}
