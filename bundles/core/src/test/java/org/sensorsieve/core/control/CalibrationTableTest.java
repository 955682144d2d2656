package org.sensorsieve.core.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;

class CalibrationTableTest {
  @Test
  void theUrgentComeFirstAndWhatIsNotKnownStaysEmpty() {
    List<Verdict> verdicts =
        Stream.of("true", "alone", "new", "near", "=far")
            .map(name -> new Verdict(name, Status.OK, 0, Optional.empty(), ""))
            .toList();
    Map<String, Assurance> assurances =
        Map.of(
            "true",
            gain(1.005),
            "alone",
            Assurance.SCREENED,
            "near",
            gain(0.945),
            "=far",
            gain(0.9));
    assertThat(
            CalibrationTable.rows(verdicts, assurances, 0.05).stream()
                .skip(1)
                .map(row -> String.join(",", row)))
        .containsExactly(
            "'=far,recalibrate,ok,true,0.9,0.89,0.91,-0.002,-0.003,-0.001,600",
            "near,watch,ok,true,0.945,0.935,0.955,-0.002,-0.003,-0.001,600",
            "alone,unknown,ok,false,,,,,,,0",
            "new,unknown,ok,,,,,,,,",
            "true,none,ok,true,1.005,0.995,1.015,-0.002,-0.003,-0.001,600");
  }

  private static Assurance gain(double value) {
    return new Assurance(
        true,
        Optional.of(new Measure(value, 0.01)),
        Optional.of(new Measure(-0.002, 0.001)),
        Map.of(),
        600);
  }
}
