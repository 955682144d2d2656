package org.sensorsieve.hmi.view;

import com.google.gson.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;

/** Alarms, and the document with the open ones of all monitors. */
public final class AlarmView {
  /** The page polls this list, so a flood must not make it large. */
  static final int MOST = 500;

  private record Listed(String monitor, AlarmState alarm) {}

  private AlarmView() {}

  /** Those that wait for an operator first, then the active ones, and of equals the newest. */
  public static JsonObject of(List<MonitorControl> monitors) {
    List<Listed> open =
        monitors.stream()
            .flatMap(
                monitor ->
                    monitor.alarms().stream()
                        .filter(AlarmState::open)
                        .map(alarm -> new Listed(monitor.name(), alarm)))
            .sorted(
                Comparator.comparing(
                    Listed::alarm,
                    Comparator.comparing(AlarmState::waits)
                        .thenComparing(AlarmState::active)
                        .thenComparing(AlarmState::raised)
                        .reversed()))
            .limit(MOST)
            .toList();
    return Json.object("alarms", Json.array(open, AlarmView::listed));
  }

  public static JsonObject alarm(AlarmState alarm) {
    JsonObject json = new JsonObject();
    json.addProperty("subject", alarm.id().subject().name().toLowerCase(Locale.ROOT));
    json.addProperty("sensor", alarm.id().sensor());
    json.addProperty("active", alarm.active());
    json.addProperty("acknowledged", alarm.acknowledged());
    json.addProperty("shelved", alarm.shelved());
    json.add("changed", Json.time(alarm.changed()));
    if (!alarm.raised().equals(AlarmState.UNDATED)) {
      json.add("raised", Json.time(alarm.raised()));
    }
    json.addProperty("message", alarm.message());
    json.addProperty("user", alarm.user());
    json.addProperty("comment", alarm.comment());
    return json;
  }

  private static JsonObject listed(Listed listed) {
    JsonObject json = alarm(listed.alarm());
    json.addProperty("monitor", listed.monitor());
    return json;
  }
}
