package org.sensorsieve.hmi.view;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.core.control.JournalRecord;
import org.sensorsieve.hmi.FakeMonitor;

class ExportsTest {
  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "\r=1"})
  void textThatASpreadsheetWouldRunGetsAnApostrophe(String text) {
    assertThat(exported(text)).containsOnly("'" + text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"<b>x</b>", "a,\"b\";\nc", "Brücke-1", ""})
  void otherTextComesBackAsItWas(String text) {
    assertThat(exported(text)).containsOnly(text);
  }

  @Test
  void metricsNeverCallAnUnknownSensorHealthy() {
    FakeMonitor monitor =
        new FakeMonitor("m", List.of("a", "b", "c\"\\\n"))
            .set("a", Status.FAULTY)
            .set("b", Status.UNKNOWN);

    assertThat(PrometheusMetrics.of(List.of(monitor)).lines())
        .contains(
            "sensorsieve_sensor_fault{monitor=\"m\",sensor=\"a\"} 1",
            "sensorsieve_sensor_fault{monitor=\"m\",sensor=\"b\"} NaN",
            "sensorsieve_sensor_fault{monitor=\"m\",sensor=\"c\\\"\\\\\\n\"} 0",
            "sensorsieve_alarms_unacknowledged{monitor=\"m\"} 1");
  }

  @Test
  void metricsTellAScreenedSensorFromAComparedOneAndRuleNothingOutOfAFaultyOne() {
    FakeMonitor monitor =
        new FakeMonitor("m", List.of("low", "lone", "bad", "gone"))
            .gain("low", 0.97)
            .screen("lone")
            .set("bad", Status.FAULTY)
            .set("gone", Status.UNKNOWN);

    assertThat(
            PrometheusMetrics.of(List.of(monitor))
                .replace("monitor=\"m\",", "")
                .replace('"', '\'')
                .lines())
        .contains(
            "sensorsieve_sensors_screened{monitor='m'} 1",
            "sensorsieve_sensor_witnessed{sensor='lone'} 0",
            "sensorsieve_sensor_witnessed{sensor='low'} 1",
            "sensorsieve_sensor_gain_ratio{sensor='low'} 0.97",
            "sensorsieve_sensor_gain_margin_ratio{sensor='low'} 0.008",
            "sensorsieve_sensor_lag_seconds{sensor='low'} 2.0E-4",
            "sensorsieve_sensor_ruled_out{sensor='low',kind='gain',unit='share'} 0.04")
        .noneMatch(line -> line.matches(".*ruled_out.*'(lone|bad|gone)'.*"))
        .noneMatch(line -> line.matches(".*gain_ratio.*'(lone|gone)'.*"));
  }

  @Test
  void theSamplesOfOneMetricStandTogetherUnderOneType() {
    assertThat(
            PrometheusMetrics.of(
                List.of(new FakeMonitor("m", List.of()), new FakeMonitor("n", List.of()))))
        .containsOnlyOnce("# TYPE sensorsieve_windows_skipped_total")
        .contains(
            """
            # TYPE sensorsieve_windows_skipped_total counter
            sensorsieve_windows_skipped_total{monitor="m"} 3
            sensorsieve_windows_skipped_total{monitor="n"} 3
            """);
  }

  private static List<String> exported(String text) {
    String csv =
        CsvExport.journal(List.of(new JournalRecord(1, Instant.EPOCH, text, text, text, text)));
    return CsvReader.builder().ofCsvRecord(csv.substring(1)).stream()
        .toList()
        .get(1)
        .getFields()
        .subList(2, 6);
  }
}
