package org.sensorsieve.hmi.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.control.Timeline;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.hmi.view.Json;
import org.sensorsieve.hmi.view.StatusView;

/** The data of the picture of sensors against time. Times are milliseconds since 1970. */
final class TimelineView {
  private TimelineView() {}

  static JsonObject of(Timeline timeline, Map<String, Assurance> assurances) {
    JsonObject json = Json.object("judged", spans(timeline.judged()));
    json.add("misfit", spans(timeline.misfit()));
    json.add(
        "lanes",
        Json.array(
            timeline.lanes(),
            lane -> lane(lane, Optional.ofNullable(assurances.get(lane.sensor())))));
    return json;
  }

  private static JsonObject lane(Timeline.Lane lane, Optional<Assurance> assurance) {
    JsonObject json = Json.object("faulty", spans(lane.faulty(), assurance));
    json.add("suspect", spans(lane.suspect()));
    json.add("unknown", spans(lane.unknown()));
    json.addProperty("sensor", lane.sensor());
    return json;
  }

  private static JsonArray spans(List<Timeline.Span> spans) {
    return spans(spans, Optional.empty());
  }

  private static JsonArray spans(List<Timeline.Span> spans, Optional<Assurance> assurance) {
    return Json.array(
        spans,
        span -> {
          JsonObject json = new JsonObject();
          json.addProperty("from", span.from().toEpochMilli());
          json.addProperty("to", span.to().toEpochMilli());
          json.add(
              "fault",
              span.fault().isPresent()
                  ? StatusView.fault(span.fault().get(), assurance)
                  : JsonNull.INSTANCE);
          return json;
        });
  }
}
