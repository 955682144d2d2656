package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Assurance;

/** What an "ok" is worth, in the same terms on every output. */
public final class Worth {
  /** A limit of detection is not known more finely. */
  private static final int DIGITS = 2;

  private Worth() {}

  /** Whether a sensor is ok without having been compared with others. */
  public static boolean screened(Verdict verdict, @Nullable Assurance assurance) {
    return verdict.status() == Status.OK && (assurance == null || !assurance.witnessed());
  }

  /** How many sensors are ok without having been compared with others. */
  public static long screened(MonitorStatus status, Map<String, Assurance> assurances) {
    return status.sensors().stream()
        .filter(sensor -> screened(sensor.verdict(), assurances.get(sensor.verdict().sensor())))
        .count();
  }

  /** The smallest faults ruled out. Only a sensor that is ok now has any. */
  public static Map<FaultKind, Double> ruledOut(Verdict verdict, Assurance assurance) {
    return verdict.status() == Status.OK ? assurance.ruledOut() : Map.of();
  }

  /** The unit of a size that is ruled out: a fault's own, but a gain is a share either way. */
  public static String unit(FaultKind kind) {
    return kind == FaultKind.GAIN ? "share" : new Fault(kind, 0, Instant.EPOCH).sizeUnit();
  }

  /** Such as "noise 0.1 sigma, gain 4%". */
  public static String inWords(Map<FaultKind, Double> ruledOut) {
    return ruledOut.entrySet().stream()
        .map(limit -> limit.getKey().label() + " " + size(limit.getKey(), limit.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** The spelling of the advice in JSON, tags and tables. */
  public static String advice(Assurance assurance, double tolerance) {
    return assurance.advice(tolerance).name().toLowerCase(Locale.ROOT);
  }

  private static String size(FaultKind kind, double size) {
    return kind == FaultKind.GAIN
        ? Cells.number(100 * size, DIGITS) + "%"
        : Cells.number(size, DIGITS) + " " + unit(kind);
  }
}
