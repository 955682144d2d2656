package org.sensorsieve.hmi.web;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.hmi.view.AlarmView;
import org.sensorsieve.hmi.view.CalibrationView;
import org.sensorsieve.hmi.view.CsvExport;
import org.sensorsieve.hmi.view.JournalView;
import org.sensorsieve.hmi.view.Json;
import org.sensorsieve.hmi.view.ModelView;
import org.sensorsieve.hmi.view.PrometheusMetrics;
import org.sensorsieve.hmi.view.SensorView;
import org.sensorsieve.hmi.view.StatusView;
import org.sensorsieve.hmi.view.StructureView;

/** The routes that read a monitor or, for a user who has logged in, change it. */
final class MonitorRoutes {
  private static final int USUAL_ENTRIES = 200;
  private static final int MOST_ENTRIES = 100_000;

  /** Visitors need no login, so the work that they can cause at once is capped. */
  private final Semaphore costly = new Semaphore(2);

  private final Supplier<List<MonitorControl>> monitors;

  MonitorRoutes(Supplier<List<MonitorControl>> monitors) {
    this.monitors = monitors;
  }

  Response list() {
    return Response.json(Json.object("monitors", Json.array(sorted(), StatusView::summary)));
  }

  Response alarms() {
    return Response.json(AlarmView.of(sorted()));
  }

  Response metrics() {
    return Response.of("text/plain; version=0.0.4", PrometheusMetrics.of(sorted()));
  }

  Response status(Request request) {
    return Response.json(StatusView.of(monitor(request.query("monitor"))));
  }

  Response sensor(Request request) {
    MonitorControl monitor = monitor(request.query("monitor"));
    String sensor = sensor(monitor, request.query("sensor"));
    return capped(
        () ->
            Response.json(
                SensorView.of(
                    monitor.detail(sensor),
                    Worth.standing(monitor.status(), sensor),
                    slowSigmas(monitor))));
  }

  Response model(Request request) {
    MonitorControl monitor = monitor(request.query("monitor"));
    return Response.json(ModelView.of(monitor.report(), slowSigmas(monitor), monitor.models()));
  }

  Response journal(Request request) {
    return capped(() -> Response.json(JournalView.of(entries(request, USUAL_ENTRIES))));
  }

  Response journalCsv(Request request) {
    return download(request, "journal", () -> CsvExport.journal(entries(request, MOST_ENTRIES)));
  }

  Response calibration(Request request) {
    MonitorControl monitor = monitor(request.query("monitor"));
    return capped(() -> Response.json(CalibrationView.of(monitor.status(), monitor.assurances())));
  }

  Response calibrationCsv(Request request) {
    return download(
        request, "calibration", () -> CsvExport.calibration(monitor(request.query("monitor"))));
  }

  Response structure(Request request) {
    MonitorControl monitor = monitor(request.query("monitor"));
    String zone = request.query("zone");
    if (!zone.matches("\\d{0,6}")) {
      throw new Refusal(400, "The zone must be a whole number from 0.");
    }
    return capped(
        () -> {
          StructureHistory history = monitor.structure();
          int first = StructureView.zones(history).stream().findFirst().orElse(0);
          return Response.json(
              StructureView.of(history, zone.isEmpty() ? first : Integer.parseInt(zone)));
        });
  }

  /** Checks every name first, so that a wrong one changes nothing. */
  Response acknowledge(Body body, String user) {
    MonitorControl monitor = monitor(body.text("monitor"));
    String comment = body.optionalText("comment");
    Map<AlarmState.Id, AlarmState> known = new HashMap<>();
    monitor.alarms().forEach(alarm -> known.put(alarm.id(), alarm));
    List<AlarmState.Occurrence> shown = new ArrayList<>();
    for (Body item : body.objects("alarms")) {
      AlarmState.Subject subject = item.choice("subject", AlarmState.Subject.values());
      String sensor = subject == AlarmState.Subject.SENSOR ? item.text("sensor") : "";
      AlarmState alarm = known.get(new AlarmState.Id(subject, sensor));
      if (alarm == null) {
        throw noSensor(monitor, sensor);
      }
      shown.add(new AlarmState.Occurrence(alarm.id(), item.time("raised").orElse(alarm.raised())));
    }
    List<AlarmState> earlier = monitor.acknowledgeShown(shown, user, comment);
    return Response.json(Json.object("acknowledgedBefore", Json.array(earlier, AlarmView::alarm)));
  }

  void setOutOfService(Body body, String user) {
    MonitorControl monitor = monitor(body.text("monitor"));
    monitor.setOutOfService(sensor(monitor, body.text("sensor")), body.flag("outOfService"), user);
  }

  void replaced(Body body, String user) {
    MonitorControl monitor = monitor(body.text("monitor"));
    monitor.replaced(sensor(monitor, body.text("sensor")), user);
  }

  void acceptAsNormal(Body body, String user) {
    monitor(body.text("monitor")).acceptAsNormal(user);
  }

  void retrain(Body body, String user) {
    monitor(body.text("monitor")).retrain(user);
  }

  void cancelTraining(Body body, String user) {
    monitor(body.text("monitor"))
        .cancelTraining(
            body.time("began")
                .orElseThrow(() -> Body.mistyped("began", "the time at which the training began")),
            user);
  }

  void activate(Body body, String user) {
    monitor(body.text("monitor")).activate(body.whole("version"), user);
  }

  private List<JournalRecord> entries(Request request, int usual) {
    String given = request.query("limit");
    int limit = given.matches("\\d{1,6}") ? Integer.parseInt(given) : given.isEmpty() ? usual : 0;
    if (limit < 1 || limit > MOST_ENTRIES) {
      throw new Refusal(400, "The limit must be a whole number from 1 to " + MOST_ENTRIES + ".");
    }
    MonitorControl monitor = monitor(request.query("monitor"));
    String sensor = request.query("sensor");
    return sensor.isEmpty() ? monitor.journal(limit) : monitor.journal(sensor, limit);
  }

  private Response download(Request request, String table, Supplier<String> csv) {
    String name = monitor(request.query("monitor")).name().replaceAll("[^\\w-]", "_");
    return capped(() -> Response.of("text/csv", csv.get()))
        .with("Content-Disposition", "attachment; filename=\"" + name + "-" + table + ".csv\"");
  }

  private Response capped(Supplier<Response> work) {
    try {
      if (costly.tryAcquire(3, TimeUnit.SECONDS)) {
        try {
          return work.get();
        } finally {
          costly.release();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new Refusal(503, "The server is busy with other requests. Try again.");
  }

  private List<MonitorControl> sorted() {
    return monitors.get().stream().sorted(Comparator.comparing(MonitorControl::name)).toList();
  }

  private MonitorControl monitor(String name) {
    if (name.isEmpty()) {
      throw new Refusal(400, "Name the monitor in \"monitor\"; api/v1/monitors lists them.");
    }
    return monitors.get().stream()
        .filter(monitor -> monitor.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new Refusal(404, "No monitor \"" + name + "\" is running."));
  }

  private static String sensor(MonitorControl monitor, String name) {
    if (monitor.status().sensors().stream().noneMatch(s -> s.verdict().sensor().equals(name))) {
      throw noSensor(monitor, name);
    }
    return name;
  }

  private static Map<String, Size> slowSigmas(MonitorControl monitor) {
    return monitor.model().map(Size::slowSigmas).orElse(Map.of());
  }

  private static Refusal noSensor(MonitorControl monitor, String name) {
    return new Refusal(
        404, "The monitor \"" + monitor.name() + "\" has no sensor \"" + name + "\".");
  }
}
