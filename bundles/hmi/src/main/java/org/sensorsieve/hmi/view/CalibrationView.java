package org.sensorsieve.hmi.view;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;

/** The documents on what comparison has established: gain, lag, bias and the faults ruled out. */
public final class CalibrationView {
  private CalibrationView() {}

  /** Every sensor, in the monitor's order. */
  public static JsonObject of(MonitorStatus status, Map<String, Assurance> assurances) {
    return Json.object(
        "sensors",
        Json.array(
            status.sensors(),
            sensor -> {
              Verdict verdict = sensor.verdict();
              JsonObject json = new JsonObject();
              json.addProperty("name", verdict.sensor());
              json.addProperty("status", verdict.status().label());
              add(
                  json,
                  verdict,
                  Worth.standing(sensor),
                  Optional.ofNullable(assurances.get(verdict.sensor())));
              return json;
            }));
  }

  /** Adds the two fields that are small enough to poll for thousands of sensors. */
  static void addBrief(JsonObject json, Verdict standing, Optional<Assurance> assurance) {
    json.addProperty("witnessed", assurance.map(Assurance::witnessed).orElse(null));
    json.addProperty("advice", Worth.advice(standing, assurance.orElse(Assurance.PENDING)));
  }

  /** The one error that an ok rules out best in a line: of a slow sensor's level, or of a gain. */
  static JsonElement within(Verdict verdict, Assurance known) {
    Map<FaultKind, Double> ruledOut = Worth.ruledOut(verdict, known);
    Optional<Size> error =
        known.bias().isPresent()
            ? Optional.ofNullable(ruledOut.get(FaultKind.OFFSET))
                .flatMap(size -> Size.of(FaultKind.OFFSET, size, known))
            : Optional.ofNullable(ruledOut.get(FaultKind.GAIN))
                .map(share -> new Size(100 * share, "%"));
    return Json.orNull(
        error,
        size -> {
          JsonObject json = Json.object("size", Json.brief(size.value()));
          json.addProperty(
              "kind", (known.bias().isPresent() ? FaultKind.OFFSET : FaultKind.GAIN).label());
          json.addProperty("unit", size.unit());
          return json;
        });
  }

  /** Adds all that is established of a sensor. Its advice goes by the verdict that stands. */
  static void add(
      JsonObject json, Verdict verdict, Verdict standing, Optional<Assurance> assurance) {
    addBrief(json, standing, assurance);
    Assurance known = assurance.orElse(Assurance.PENDING);
    json.add("gain", Json.orNull(known.gain(), CalibrationView::measure));
    json.add("lag", Json.orNull(known.lag(), CalibrationView::measure));
    json.add("bias", Json.orNull(known.bias(), CalibrationView::bias));
    JsonObject ruledOut = new JsonObject();
    JsonObject inUnit = new JsonObject();
    Worth.ruledOut(verdict, known)
        .forEach(
            (kind, size) -> {
              ruledOut.add(kind.label(), Json.brief(size));
              Size.of(kind, size, known)
                  .ifPresent(own -> inUnit.add(kind.label(), Json.brief(own.value())));
            });
    json.add("ruledOut", ruledOut);
    json.add("ruledOutInUnit", inUnit);
    json.add("evidenceSeconds", Json.brief(known.seconds()));
  }

  static JsonObject trend(CalibrationHistory history) {
    JsonObject json = Json.object("gain", Json.array(history.gain(), CalibrationView::point));
    json.add("lag", Json.array(history.lag(), CalibrationView::point));
    json.add("bias", Json.array(history.bias(), CalibrationView::point));
    json.add("replacements", Json.array(history.replacements(), Json::time));
    return json;
  }

  private static JsonObject bias(Assurance.Bias bias) {
    JsonObject json = measure(bias.measure());
    json.addProperty("unit", bias.unit());
    return json;
  }

  private static JsonObject point(CalibrationHistory.Point point) {
    JsonObject json = measure(point.measure());
    json.add("time", Json.time(point.time()));
    return json;
  }

  private static JsonObject measure(Measure measure) {
    JsonObject json = Json.object("value", Json.brief(measure.value()));
    json.add("margin", Json.brief(measure.margin()));
    return json;
  }
}
