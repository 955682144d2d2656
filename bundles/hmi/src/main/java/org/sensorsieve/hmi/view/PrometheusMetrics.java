package org.sensorsieve.hmi.view;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.control.Worth;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;

/** Every monitor in Prometheus's text format, version 0.0.4. */
public final class PrometheusMetrics {
  /** The format wants the samples of one metric together, whichever monitor they come from. */
  private final Map<String, StringBuilder> families = new LinkedHashMap<>();

  private PrometheusMetrics() {}

  public static String of(List<MonitorControl> monitors) {
    PrometheusMetrics metrics = new PrometheusMetrics();
    metrics.gauge("monitors", "Monitors that are running.", "", monitors.size());
    monitors.forEach(metrics::add);
    return String.join("", metrics.families.values());
  }

  private void add(MonitorControl control) {
    MonitorStatus status = control.status();
    String monitor = label("monitor", control.name());
    for (MonitorState state : MonitorState.values()) {
      gauge(
          "monitor_state",
          "1 for the state that the monitor is in.",
          monitor + "," + label("state", state.label()),
          state == status.state() ? 1 : 0);
    }
    gauge(
        "monitor_standby",
        "1 while the monitor waits to take over from another container.",
        monitor,
        control.standby() ? 1 : 0);
    gauge(
        "warnings",
        "Things that the integrator should put right.",
        monitor,
        control.warnings().size());
    for (Status kind : Status.values()) {
      gauge(
          "sensors",
          "Sensors by status.",
          monitor + "," + label("status", kind.label()),
          (double) StatusView.count(status, kind));
    }
    gauge(
        "alarms_unacknowledged",
        "Alarms that wait for an operator and are not shelved.",
        monitor,
        (double) control.alarms().stream().filter(a -> !a.acknowledged() && !a.shelved()).count());
    gauge(
        "last_diagnosis_timestamp_seconds",
        "Source time of the end of the last window judged.",
        monitor,
        status.lastDiagnosis().map(time -> time.toEpochMilli() / 1e3).orElse(Double.NaN));
    Map<String, Assurance> assurances = control.assurances();
    gauge(
        "sensors_screened",
        "Sensors that are ok without having been compared with others.",
        monitor,
        (double) Worth.screened(status, assurances));
    gauge(
        "gain_tolerance_ratio",
        "The share by which a gain may be off without a flag.",
        monitor,
        control.gainTolerance());
    for (SensorStatus sensor : status.sensors()) {
      Verdict verdict = sensor.verdict();
      String labels = monitor + "," + label("sensor", verdict.sensor());
      double flag = verdict.status() == Status.FAULTY ? 1 : 0;
      gauge(
          "sensor_fault",
          "1 while the flag is raised, 0 while it is not, NaN without evidence.",
          labels,
          verdict.status() == Status.UNKNOWN ? Double.NaN : flag);
      gauge(
          "sensor_fault_probability",
          "The probability of a fault, NaN without evidence.",
          labels,
          StatusView.probability(verdict));
      Assurance assurance = assurances.get(verdict.sensor());
      if (assurance != null && verdict.status() != Status.UNKNOWN) {
        calibration(labels, verdict, assurance);
      }
    }
    Map<String, Long> counters = control.counters();
    Long cpu = counters.get("cpu_milliseconds");
    if (cpu != null) {
      sample(
          "cpu_seconds_total",
          "counter",
          "Processor time of alignment, diagnosis and training.",
          monitor,
          Double.toString(cpu / 1e3));
    }
    new TreeMap<>(counters)
        .forEach(
            (name, count) ->
                sample(
                    name.replaceAll("\\W", "_") + "_total",
                    "counter",
                    "A count since the monitor started.",
                    monitor,
                    count.toString()));
  }

  /** What is not known has no sample, so that a plot shows a gap. */
  private void calibration(String labels, Verdict verdict, Assurance assurance) {
    gauge(
        "sensor_witnessed",
        "1 if other sensors are compared with it, 0 if it is only screened.",
        labels,
        assurance.witnessed() ? 1 : 0);
    assurance.gain().ifPresent(gain -> measure("gain", "ratio", labels, gain));
    assurance.lag().ifPresent(lag -> measure("lag", "seconds", labels, lag));
    assurance
        .bias()
        .ifPresent(
            bias ->
                bias(
                    labels + "," + label("unit", bias.unit()), verdict, assurance, bias.measure()));
    Worth.ruledOut(verdict, assurance)
        .forEach(
            (kind, size) ->
                gauge(
                    "sensor_ruled_out",
                    "The smallest fault of a kind that the evidence rules out.",
                    String.join(
                        ",", labels, label("kind", kind.label()), label("unit", Worth.unit(kind))),
                    size));
  }

  /** A slow sensor's figures in its own unit, which is a label as it differs between sensors. */
  private void bias(String labels, Verdict verdict, Assurance assurance, Measure bias) {
    gauge("sensor_bias", "Its reading less what the others predict.", labels, bias.value());
    gauge("sensor_bias_margin", "Half the width of the 95% interval.", labels, bias.margin());
    Worth.ruledOut(verdict, assurance)
        .forEach(
            (kind, size) ->
                Size.of(kind, size, assurance)
                    .ifPresent(
                        own ->
                            gauge(
                                "sensor_ruled_out_in_unit",
                                "The smallest fault of a kind that the evidence rules out, in the sensor's unit.",
                                labels + "," + label("kind", kind.label()),
                                own.value())));
  }

  private void measure(String what, String unit, String labels, Measure measure) {
    String name = "sensor_" + what;
    gauge(name + "_" + unit, "Its " + what + " against the others.", labels, measure.value());
    gauge(
        name + "_margin_" + unit, "Half the width of the 95% interval.", labels, measure.margin());
  }

  private void gauge(String name, String help, String labels, double value) {
    boolean whole = Double.isFinite(value) && value == Math.rint(value);
    String text = whole ? Long.toString((long) value) : Double.toString(value);
    sample(name, "gauge", help, labels, text.replace("Infinity", "Inf"));
  }

  private void sample(String name, String type, String help, String labels, String value) {
    String metric = "sensorsieve_" + name;
    families
        .computeIfAbsent(
            metric,
            m -> new StringBuilder("# HELP %s %s\n# TYPE %s %s\n".formatted(m, help, m, type)))
        .append(metric)
        .append(labels.isEmpty() ? "" : "{" + labels + "}")
        .append(' ')
        .append(value)
        .append('\n');
  }

  private static String label(String name, String value) {
    return name
        + "=\""
        + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
        + '"';
  }
}
