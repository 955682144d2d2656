package org.sensorsieve.hmi.view;

import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.OtherTags;
import org.sensorsieve.core.control.ReportWriter;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.Model;

/** The documents that answer "can I trust my sensors?". */
public final class StatusView {
  private StatusView() {}

  /** A monitor in a few fields, for the list of monitors. */
  public static JsonObject summary(MonitorControl monitor) {
    JsonObject json =
        summary(monitor.status(), monitor.assurances(), monitor.settings(Appearance.PREFIX));
    addOpenWork(json, monitor.alarms(), monitor.waitingVersion());
    return json;
  }

  /** A running monitor with all its sensors and the alarms that stand. */
  public static JsonObject of(MonitorControl monitor) {
    MonitorStatus status = monitor.status();
    List<AlarmState> alarms = monitor.alarms();
    JsonObject json =
        of(
            status,
            monitor.assurances(),
            monitor.gainTolerance(),
            monitor.settings(Appearance.PREFIX),
            monitor.warnings());
    addOpenWork(json, alarms, monitor.waitingVersion());
    json.add(
        "alarms", Json.array(alarms.stream().filter(AlarmState::open).toList(), AlarmView::alarm));
    json.add("commonFaults", Json.array(monitor.commonFaults(), StatusView::commonFault));
    json.add("retraining", Json.orNull(monitor.retraining(), JsonPrimitive::new));
    json.add("training", Json.orNull(monitor.training(), StatusView::training));
    json.add(
        "outsideModel",
        Json.texts(monitor.model().map(model -> outsideModel(status, model)).orElse(List.of())));
    return json;
  }

  /** A checked file, which has no alarms and no configuration. */
  public static JsonObject of(ReportWriter.Report report, Map<String, Assurance> assurances) {
    JsonObject json = of(report.status(), assurances, report.gainTolerance(), Map.of(), List.of());
    json.addProperty("title", report.title());
    addOpenWork(json, List.of(), OptionalInt.empty());
    json.add("alarms", new JsonArray());
    json.add("commonFaults", Json.array(report.commonFaults(), StatusView::commonFault));
    json.add("retraining", JsonNull.INSTANCE);
    json.add("training", JsonNull.INSTANCE);
    json.add("outsideModel", new JsonArray());
    return json;
  }

  private static JsonObject of(
      MonitorStatus status,
      Map<String, Assurance> assurances,
      double gainTolerance,
      Map<String, String> settings,
      List<String> warnings) {
    Appearance appearance =
        new Appearance(settings, status.sensors().stream().map(s -> s.verdict().sensor()).toList());
    JsonObject json = summary(status, assurances, settings);
    json.addProperty("unit", appearance.unit());
    json.addProperty("gainTolerance", gainTolerance);
    json.add("sensors", Json.array(status.sensors(), each -> sensor(each, assurances)));
    JsonArray notes = Json.texts(warnings);
    appearance.problems().forEach(notes::add);
    json.add("warnings", notes);
    json.add("plan", appearance.plan());
    return json;
  }

  private static void addOpenWork(JsonObject json, List<AlarmState> alarms, OptionalInt waiting) {
    json.addProperty("openAlarms", alarms.stream().filter(AlarmState::open).count());
    json.addProperty("unacknowledged", alarms.stream().filter(AlarmState::waits).count());
    json.addProperty(
        "waitingVersion", waiting.isPresent() ? Integer.valueOf(waiting.getAsInt()) : null);
  }

  private static JsonObject summary(
      MonitorStatus status, Map<String, Assurance> assurances, Map<String, String> settings) {
    JsonObject json = new JsonObject();
    json.addProperty("name", status.monitor());
    json.addProperty("title", Appearance.title(settings, status.monitor()));
    json.addProperty("state", status.state().label());
    json.addProperty("reason", status.reason());
    json.add("lastDiagnosis", Json.orNull(status.lastDiagnosis(), Json::time));
    JsonObject counts = new JsonObject();
    for (Status kind : Status.values()) {
      counts.addProperty(kind.label(), count(status, kind));
    }
    json.add("counts", counts);
    json.addProperty("screened", Worth.screened(status, assurances));
    json.add("otherTags", Json.texts(OtherTags.in(status)));
    return json;
  }

  static long count(MonitorStatus status, Status kind) {
    return status.sensors().stream().filter(s -> s.verdict().status() == kind).count();
  }

  private static JsonObject sensor(SensorStatus sensor, Map<String, Assurance> assurances) {
    Optional<Assurance> assurance = Optional.ofNullable(assurances.get(sensor.verdict().sensor()));
    JsonObject json = verdict(sensor.verdict(), assurance);
    json.addProperty("outOfService", sensor.outOfService());
    json.add(
        "lastKnown", Json.orNull(sensor.lastKnown(), v -> new JsonPrimitive(v.status().label())));
    CalibrationView.addBrief(json, Worth.standing(sensor), assurance);
    json.add(
        "within", CalibrationView.within(sensor.verdict(), assurance.orElse(Assurance.PENDING)));
    return json;
  }

  static JsonObject verdict(Verdict verdict, Optional<Assurance> assurance) {
    JsonObject json = new JsonObject();
    json.addProperty("name", verdict.sensor());
    json.addProperty("status", verdict.status().label());
    json.add("probability", Json.number(probability(verdict)));
    json.add(
        "fault",
        Json.orNull(
            verdict.fault(), fault -> fault(fault, assurance, Size.bias(assurance.orElse(null)))));
    json.addProperty("reason", verdict.reason());
    return json;
  }

  /** NaN without evidence, so that nobody reads a zero as healthy. */
  static double probability(Verdict verdict) {
    return verdict.status() == Status.UNKNOWN ? Double.NaN : verdict.probability();
  }

  /** The bias is the sensor's under this fault, and gives the size its sign. */
  public static JsonObject fault(Fault fault, Optional<Assurance> assurance, double bias) {
    Optional<Size> own = Size.of(fault, assurance.orElse(null));
    JsonObject json = new JsonObject();
    json.addProperty("kind", fault.kind().label());
    json.add("size", Json.number(fault.size()));
    json.addProperty("sizeUnit", fault.sizeUnit());
    json.add("sizeInUnit", Json.orNull(own, size -> Json.brief(size.value())));
    json.addProperty("sign", own.map(size -> size.sign(fault.kind(), bias)).orElse(0));
    json.addProperty("unit", own.map(Size::unit).orElse(null));
    json.add("onset", Json.time(fault.onset()));
    return json;
  }

  private static JsonObject commonFault(Diagnosis.CommonFault fault) {
    JsonObject json = Json.object("onset", Json.time(fault.onset()));
    json.add("sensors", Json.texts(fault.sensors()));
    return json;
  }

  private static JsonObject training(Training training) {
    JsonObject json = Json.object("began", Json.time(training.began()));
    json.addProperty("phase", training.phase().name().toLowerCase(Locale.ROOT));
    json.addProperty("message", training.message());
    json.addProperty("user", training.user());
    return json;
  }

  private static List<String> outsideModel(MonitorStatus status, Model model) {
    Set<String> known =
        model.groups().stream()
            .flatMap(group -> group.sensors().stream())
            .collect(Collectors.toSet());
    return status.sensors().stream()
        .map(sensor -> sensor.verdict().sensor())
        .filter(name -> !known.contains(name))
        .toList();
  }
}
