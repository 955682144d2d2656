package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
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
import org.sensorsieve.core.engine.Assurance.Advice;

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

  /**
   * What is ruled out, such as "noise 0.1 sigma, gain 4%", or for a slow sensor "offset 0.3 °C".
   */
  public static String inWords(Verdict verdict, Assurance assurance) {
    return ruledOut(verdict, assurance).entrySet().stream()
        .map(
            limit ->
                limit.getKey().label()
                    + " "
                    + Size.of(limit.getKey(), limit.getValue(), assurance)
                        .filter(own -> !own.unit().isEmpty())
                        .map(own -> own.inWords(DIGITS))
                        .orElse(size(limit.getKey(), limit.getValue())))
        .collect(Collectors.joining(", "));
  }

  /** What a technician should do about a sensor's gain and, if it is slow, about its bias. */
  public static Advice adviceOn(Verdict verdict, Assurance assurance, double tolerance) {
    boolean shifted =
        verdict.status() == Status.FAULTY
            && verdict
                .fault()
                .filter(
                    fault -> fault.kind() == FaultKind.OFFSET || fault.kind() == FaultKind.DRIFT)
                .isPresent();
    Advice onBias =
        assurance
            .bias()
            .map(Assurance.Bias::measure)
            .map(
                bias ->
                    shifted
                        ? Advice.RECALIBRATE
                        : Math.abs(bias.value()) > bias.margin() ? Advice.WATCH : Advice.NONE)
            .orElse(Advice.UNKNOWN);
    return Collections.max(List.of(assurance.advice(tolerance), onBias));
  }

  /** The spelling of the advice in JSON, tags and tables. */
  public static String advice(Verdict verdict, Assurance assurance, double tolerance) {
    return adviceOn(verdict, assurance, tolerance).name().toLowerCase(Locale.ROOT);
  }

  private static String size(FaultKind kind, double size) {
    return kind == FaultKind.GAIN
        ? Cells.number(100 * size, DIGITS) + "%"
        : Cells.number(size, DIGITS) + " " + unit(kind);
  }
}
