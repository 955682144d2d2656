package org.sensorsieve.hmi;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.CalibrationHistory;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Structure;

/** Made-up histories of the year that ends at the fake monitor's time. */
final class Year {
  private static final int DAYS = 365;
  private static final int DAY_OF_REPLACEMENT = 120;
  private static final double MARGIN = 0.008;
  private static final double FROST = 0.07;
  private static final List<Double> MODES = List.of(2.5, 7.3);

  private Year() {}

  static Assurance assurance(double gain) {
    return new Assurance(
        true,
        Optional.of(new Measure(gain, MARGIN)),
        Optional.of(new Measure(0.0002, 0.0004)),
        Map.of(FaultKind.GAIN, 0.04, FaultKind.NOISE, 0.1, FaultKind.LAG, 0.25),
        7200);
  }

  /** A gain that creeps to a value after a replacement. */
  static CalibrationHistory calibration(double gain) {
    double slope = (gain - 1) / (DAYS - DAY_OF_REPLACEMENT);
    return new CalibrationHistory(
        daily(day -> point(day, 1 + slope * Math.max(0, day - DAY_OF_REPLACEMENT), MARGIN)),
        daily(day -> point(day, 0.0002 * Math.sin(day / 40.0), 0.0004)),
        List.of(),
        List.of(time(DAY_OF_REPLACEMENT)));
  }

  /** Modes that rise into a frost. */
  static StructureHistory structure() {
    return new StructureHistory(
        new Structure(
            MODES.stream().map(hz -> new Structure.Mode(0, hz, hz * (1 + FROST))).toList(),
            FROST,
            0.15,
            Optional.of("All modes are 7% above training, which is followed as weather.")),
        MODES.stream().map(Year::track).toList());
  }

  private static StructureHistory.Track track(double hz) {
    return new StructureHistory.Track(
        0,
        hz,
        daily(
            day ->
                new StructureHistory.Point(
                    time(day), hz * (1 + FROST * Math.pow((double) day / DAYS, hz)))));
  }

  private static CalibrationHistory.Point point(int day, double value, double margin) {
    return new CalibrationHistory.Point(time(day), new Measure(value, margin));
  }

  private static <T> List<T> daily(IntFunction<T> point) {
    return IntStream.rangeClosed(0, DAYS).mapToObj(point).toList();
  }

  private static Instant time(int day) {
    return FakeMonitor.TIME.minus(Duration.ofDays(DAYS - day));
  }
}
