package org.sensorsieve.core.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;

class CalibrationTableTest {
  @Test
  void theUrgentComeFirstAndWhatIsNotKnownStaysEmpty() {
    List<Verdict> verdicts =
        Stream.of("true", "alone", "new", "near", "=far")
            .map(
                name ->
                    name.equals("=far")
                        ? flagged(name, FaultKind.GAIN, 0.9)
                        : new Verdict(name, Status.OK, 0, Optional.empty(), ""))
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
            CalibrationTable.rows(verdicts, assurances).stream()
                .skip(1)
                .map(row -> String.join(",", row)))
        .containsExactly(
            "'=far,recalibrate,faulty,true,0.9,0.89,0.91,-0.002,-0.003,-0.001,600,,,,",
            "near,watch,ok,true,0.945,0.935,0.955,-0.002,-0.003,-0.001,600,,,,",
            "alone,unknown,ok,false,,,,,,,0,,,,",
            "new,unknown,ok,,,,,,,,,,,,",
            "true,none,ok,true,1.005,0.995,1.015,-0.002,-0.003,-0.001,600,,,,");
  }

  @ParameterizedTest
  @CsvSource({
    "GAIN, 0.7, 0.7, recalibrate",
    "GAIN, 0.7, 1, watch",
    "GAIN, 0.01, 0.01, repair",
    "LAG, 2, 1, synchronise",
    "SPIKE, 1, 1, repair",
    "NOISE, 1, 1, repair",
    "DRIFT, 1, 1, repair"
  })
  void aFlaggedSensorIsAdvisedByItsKind(
      FaultKind kind, double size, double present, String advice) {
    assertThat(Worth.advice(flagged("a", kind, size), gain(present))).isEqualTo(advice);
  }

  @Test
  void adviceOutlastsALostLinkAndNeverCallsForWorkOnASensorThatIsOk() {
    SensorStatus stale =
        new SensorStatus(
            Verdict.unknown("a", ""),
            Optional.of(flagged("a", FaultKind.GAIN, 0.6)),
            false,
            OptionalDouble.empty(),
            OptionalDouble.empty());
    assertThat(Worth.advice(Worth.standing(stale), gain(0.6))).isEqualTo("recalibrate");
    assertThat(Worth.advice(new Verdict("a", Status.OK, 0, Optional.empty(), ""), gain(0.6)))
        .isEqualTo("watch");
  }

  private static Verdict flagged(String name, FaultKind kind, double size) {
    return new Verdict(
        name, Status.FAULTY, 1, Optional.of(new Fault(kind, size, Instant.EPOCH)), "");
  }

  @Test
  void aSlowSensorFlaggedForItsLevelIsToBeRecalibratedAndItsSizesAreInItsUnit() {
    Fault fault = new Fault(FaultKind.OFFSET, 0.5, Instant.EPOCH);
    Verdict flagged = new Verdict("t", Status.FAULTY, 1, Optional.of(fault), "");
    Assurance known =
        new Assurance(
            true,
            Optional.empty(),
            Optional.empty(),
            Map.of(FaultKind.OFFSET, 0.1),
            60,
            Optional.of(new Assurance.Bias(new Measure(2, 0.25), "°C", 4)));
    assertThat(String.join(",", CalibrationTable.rows(List.of(flagged), Map.of("t", known)).get(1)))
        .isEqualTo("t,recalibrate,faulty,true,,,,,,,60,2,1.75,2.25,°C");
    assertThat(Size.inWords(fault, Size.of(fault, known), Size.bias(known)))
        .isEqualTo("+2 °C (0.5 sigma)");
    assertThat(Size.inWords(fault, Size.of(fault, known), -1.9)).isEqualTo("-2 °C (0.5 sigma)");
    assertThat(Size.inWords(fault, Size.of(fault, known), -0.1)).isEqualTo("2 °C (0.5 sigma)");
    assertThat(Size.inWords(known.bias().orElseThrow())).isEqualTo("+2.00 ±0.25 °C");
    assertThat(Worth.inWords(new Verdict("t", Status.OK, 0, Optional.empty(), ""), known))
        .isEqualTo("offset 0.4 °C");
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
