package org.sensorsieve.hmi.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.Timeline;
import org.sensorsieve.hmi.view.Json;
import org.sensorsieve.hmi.view.StatusView;

/** The data of the picture of sensors against time. Times are milliseconds since 1970. */
final class TimelineView {
  private TimelineView() {}

  static JsonObject of(Timeline timeline, List<SensorDetail> details) {
    Map<String, SensorDetail> bySensor = new HashMap<>();
    details.forEach(detail -> bySensor.put(detail.verdict().sensor(), detail));
    JsonObject json = Json.object("judged", Json.array(timeline.judged(), TimelineView::span));
    json.add("misfit", Json.array(timeline.misfit(), TimelineView::span));
    json.add(
        "lanes",
        Json.array(
            timeline.lanes(),
            lane -> lane(timeline, lane, Objects.requireNonNull(bySensor.get(lane.sensor())))));
    return json;
  }

  /**
   * A zone's name, and its offsets from UTC over a timeline, so that the page needs no rules of its
   * own. Each offset holds from its time on, and the first also before.
   */
  static JsonObject clock(ZoneId zone, Timeline timeline) {
    List<Timeline.Span> judged = timeline.judged();
    Instant end = judged.isEmpty() ? Instant.EPOCH : judged.get(judged.size() - 1).to();
    JsonArray offsets = new JsonArray();
    Instant from = judged.isEmpty() ? end : judged.get(0).from();
    while (!from.isAfter(end)) {
      JsonObject offset = new JsonObject();
      offset.addProperty("from", from.toEpochMilli());
      offset.addProperty("seconds", zone.getRules().getOffset(from).getTotalSeconds());
      offsets.add(offset);
      ZoneOffsetTransition next = zone.getRules().nextTransition(from);
      from = next == null ? Instant.MAX : next.getInstant();
    }
    JsonObject json = Json.object("offsets", offsets);
    json.addProperty(
        "name",
        (zone.normalized() instanceof ZoneOffset fixed ? ZoneId.ofOffset("UTC", fixed) : zone)
            .getId());
    return json;
  }

  private static JsonObject lane(Timeline timeline, Timeline.Lane lane, SensorDetail detail) {
    JsonObject json =
        Json.object(
            "faulty",
            Json.array(
                lane.faulty(), span -> faulty(span, timeline.judgedWithin(span, lane), detail)));
    json.add("suspect", Json.array(lane.suspect(), TimelineView::span));
    json.add("unknown", Json.array(lane.unknown(), TimelineView::span));
    json.addProperty("sensor", lane.sensor());
    return json;
  }

  private static JsonObject faulty(Timeline.Span span, Duration judged, SensorDetail detail) {
    double bias =
        detail.calibration().bias().stream()
            .filter(point -> point.time().isAfter(span.from()) && !point.time().isAfter(span.to()))
            .map(point -> point.measure().value())
            .max(Comparator.comparingDouble(Math::abs))
            .orElse(0.0);
    JsonObject json = span(span);
    json.addProperty("seconds", judged.toMillis() / 1e3);
    json.add(
        "fault",
        Json.orNull(span.fault(), fault -> StatusView.fault(fault, detail.assurance(), bias)));
    return json;
  }

  private static JsonObject span(Timeline.Span span) {
    JsonObject json = new JsonObject();
    json.addProperty("from", span.from().toEpochMilli());
    json.addProperty("to", span.to().toEpochMilli());
    return json;
  }
}
