package org.sensorsieve.hmi.view;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.model.TrainingReport;

/** The document with a model's modes, coverage and versions. */
public final class ModelView {
  private ModelView() {}

  public static JsonObject of(
      Optional<TrainingReport> active, Map<String, Size> slowSigmas, List<StoredVersion> versions) {
    JsonObject json = Json.object("active", Json.orNull(active, each -> report(each, slowSigmas)));
    json.add("versions", Json.array(versions, ModelView::version));
    return json;
  }

  private static JsonObject report(TrainingReport report, Map<String, Size> slowSigmas) {
    JsonObject json = new JsonObject();
    json.addProperty("samples", report.samples());
    json.add("modes", Json.array(report.modes(), ModelView::mode));
    json.add(
        "coverage",
        Json.array(report.sensors(), fit -> coverage(fit, slowSigmas.get(fit.sensor()))));
    json.add("leftOut", Json.array(report.leftOut(), ModelView::leftOut));
    json.add("badSpans", Json.array(report.badSpans(), ModelView::badSpan));
    json.add("warnings", Json.texts(report.warnings()));
    return json;
  }

  private static JsonObject mode(TrainingReport.Mode mode) {
    JsonObject json = new JsonObject();
    json.addProperty("zone", mode.zone());
    json.add("frequency", Json.number(mode.frequency()));
    json.add("damping", Json.number(mode.damping()));
    json.add("share", Json.number(mode.share()));
    return json;
  }

  private static JsonObject coverage(TrainingReport.SensorFit fit, @Nullable Size sigma) {
    JsonObject json = new JsonObject();
    json.addProperty("sensor", fit.sensor());
    json.add("fit", Json.number(fit.fit()));
    json.add("smallestGain", Json.number(fit.smallestGain()));
    json.add("smallestNoise", Json.number(fit.smallestNoise()));
    json.add("smallestDrift", Json.number(fit.smallestDrift()));
    json.addProperty("redundant", fit.redundant());
    json.addProperty("sigma", sigma == null ? null : sigma.value());
    json.addProperty("unit", sigma == null ? null : sigma.unit());
    return json;
  }

  private static JsonObject leftOut(TrainingReport.LeftOut channel) {
    JsonObject json = new JsonObject();
    json.addProperty("sensor", channel.sensor());
    json.addProperty("reason", channel.reason());
    return json;
  }

  private static JsonObject badSpan(TrainingReport.BadSpan span) {
    JsonObject json = new JsonObject();
    json.addProperty("sensor", span.sensor());
    json.addProperty("recording", span.recording());
    json.add("from", Json.time(span.from()));
    json.add("to", Json.time(span.to()));
    json.addProperty("kind", span.kind().label());
    json.addProperty("reason", span.reason());
    return json;
  }

  private static JsonObject version(StoredVersion version) {
    JsonObject json = new JsonObject();
    json.addProperty("version", version.version());
    json.add("created", Json.time(version.created()));
    json.addProperty("active", version.active());
    json.addProperty("note", version.note());
    return json;
  }
}
