package org.sensorsieve.mqtt;

import java.util.regex.Pattern;

/**
 * Where a monitor's flags and its state go.
 *
 * @param flags a topic with {sensor} in it
 */
record FlagTopics(String flags, String state) {
  private static final String SENSOR = "{sensor}";

  /** What no topic may hold, and the character that escapes it. */
  private static final Pattern RESERVED = Pattern.compile("[%+#\\p{Cc}]");

  static FlagTopics of(MqttKeys keys, String monitor) {
    String flags = keys.required("flags", "flags/" + SENSOR);
    String state = keys.text("state", "sensorsieve/" + monitor + "/state");
    if (!flags.contains(SENSOR) || !isPlain(flags)) {
      throw keys.wrong("flags", "a topic with {sensor} in it, and no wildcard");
    } else if (!isPlain(state)) {
      throw keys.wrong("state", "a topic without a wildcard");
    }
    FlagTopics topics = new FlagTopics(flags, state);
    Pattern samples = PlainTopics.pattern(keys.text("topic", ""));
    if (samples.matcher(topics.flag("S1")).matches()) {
      throw keys.wrong("flags", "apart from the topics of the samples");
    } else if (samples.matcher(state).matches()) {
      throw keys.wrong("state", "a topic apart from those of the samples");
    }
    return topics;
  }

  String flag(String sensor) {
    return flags.replace(
        SENSOR,
        RESERVED
            .matcher(sensor)
            .replaceAll(one -> "%%%02X".formatted((int) one.group().charAt(0))));
  }

  private static boolean isPlain(String topic) {
    return !topic.matches("(?s)\\$.*|.*[+#\\p{Cc}].*");
  }
}
