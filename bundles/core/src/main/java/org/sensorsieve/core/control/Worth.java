package org.sensorsieve.core.control;

import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Assurance.Advice;
import org.sensorsieve.core.engine.Measure;

/** What an "ok" is worth, in the same terms on every output. */
public final class Worth {
  /** A limit of detection is not known more finely. */
  private static final int DIGITS = 2;

  /** Below this gain a sensor is dead, not out of calibration. */
  private static final double DEAD = 0.1;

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
                            .map(own -> own.inWords(DIGITS))
                            .orElse(size(limit.getKey(), limit.getValue())))
            .collect(Collectors.joining(", "))
        + assurance
            .shortOfTolerance()
            .filter(unused -> !ruledOut(verdict, assurance).isEmpty())
            .map(
                bias ->
                    "; but not the "
                        + new Size(bias.tolerance(), bias.unit()).inWords(DIGITS + 1)
                        + " that matters")
            .orElse("");
  }

  /**
   * What a technician should do. Only a flag calls for work, so the advice never contradicts the
   * status.
   *
   * @param verdict the last one that had evidence, if the present one is stale
   */
  public static Advice adviceOn(Verdict verdict, Assurance assurance) {
    Optional<Measure> bias = assurance.bias().map(Assurance.Bias::measure);
    if (verdict.status() == Status.FAULTY) {
      return switch (verdict.fault().map(Fault::kind).orElse(FaultKind.OTHER)) {
        case GAIN ->
            verdict.fault().orElseThrow().size() > DEAD
                ? whileOff(assurance.gain(), 1)
                : Advice.REPAIR;
        case OFFSET, DRIFT -> bias.isPresent() ? whileOff(bias, 0) : Advice.REPAIR;
        case LAG -> Advice.SYNCHRONISE;
        default -> Advice.REPAIR;
      };
    } else if (verdict.status() == Status.SUSPECT
        || assurance.gain().filter(gain -> !gain.holds(1)).isPresent()
        || bias.filter(own -> !own.holds(0)).isPresent()) {
      return Advice.WATCH;
    }
    return assurance.gain().isPresent() || assurance.bias().isPresent()
        ? Advice.NONE
        : Advice.UNKNOWN;
  }

  /** The spelling of the advice in JSON, tags and tables. */
  public static String advice(Verdict verdict, Assurance assurance) {
    return adviceOn(verdict, assurance).name().toLowerCase(Locale.ROOT);
  }

  /** The verdict that advice goes by: a lost link repairs nothing. */
  public static Verdict standing(SensorStatus sensor) {
    return sensor.lastKnown().orElse(sensor.verdict());
  }

  /** The same of a sensor by its name. */
  public static Verdict standing(MonitorStatus status, String name) {
    return status.sensors().stream()
        .filter(sensor -> sensor.verdict().sensor().equals(name))
        .findFirst()
        .map(Worth::standing)
        .orElse(Verdict.unknown(name, ""));
  }

  /** A flag outlasts its fault by the off-delay, and there is then nothing to adjust. */
  private static Advice whileOff(Optional<Measure> measure, double right) {
    return measure.filter(now -> now.holds(right)).isPresent() ? Advice.WATCH : Advice.RECALIBRATE;
  }

  private static String size(FaultKind kind, double size) {
    return kind == FaultKind.GAIN
        ? Cells.number(100 * size, DIGITS) + "%"
        : Cells.number(size, DIGITS) + " " + unit(kind);
  }
}
