package org.sensorsieve.core.control;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.model.Model;

/**
 * The size of a slow sensor's fault in the sensor's own unit.
 *
 * @param unit empty text if the source names none
 */
public record Size(double value, String unit) {
  private static final int DIGITS = 3;
  private static final List<String> SIGNS = List.of("-", "", "+");

  /** Empty unless the sensor is slow and this kind of fault is measured in sigma. */
  public static Optional<Size> of(FaultKind kind, double size, @Nullable Assurance assurance) {
    return Optional.ofNullable(assurance)
        .flatMap(Assurance::bias)
        .flatMap(bias -> new Size(bias.sigma(), bias.unit()).times(kind, size));
  }

  /** Where this is a sensor's sigma: a fault's size, if its kind is measured in sigma. */
  public Optional<Size> times(FaultKind kind, double size) {
    return Optional.of(new Size(size * value, unit))
        .filter(own -> Worth.unit(kind).equals("sigma") && Double.isFinite(own.value));
  }

  /** The same of a fault that was found. */
  public static Optional<Size> of(Fault fault, @Nullable Assurance assurance) {
    return of(fault.kind(), fault.size(), assurance);
  }

  /**
   * Where this is a fault's size: 1 if the sensor reads high by it, -1 if low, and 0 if the fault
   * is no error of level, or the bias does not account for it.
   */
  public int sign(FaultKind kind, double bias) {
    boolean level = kind == FaultKind.OFFSET || kind == FaultKind.DRIFT;
    return level && Math.abs(bias) >= value / 2 ? (int) Math.signum(bias) : 0;
  }

  /** A slow sensor's latest bias, or 0 if it has none. */
  public static double bias(@Nullable Assurance assurance) {
    return Optional.ofNullable(assurance)
        .flatMap(Assurance::bias)
        .map(bias -> bias.measure().value())
        .orElse(0.0);
  }

  /** Such as "0.7 factor", or for a slow sensor "+2.3 °C (1.1 sigma)". */
  public static String inWords(Fault fault, Optional<Size> inUnit, double bias) {
    String plain =
        (Double.isFinite(fault.size()) ? Cells.number(fault.size(), DIGITS) : "-")
            + " "
            + fault.sizeUnit();
    return inUnit
        .map(
            own ->
                SIGNS.get(own.sign(fault.kind(), bias) + 1)
                    + own.inWords(DIGITS)
                    + " ("
                    + plain
                    + ")")
        .orElse(plain);
  }

  /** Such as "+0.31 ±0.12 °C", to the margin's second digit. */
  public static String inWords(Assurance.Bias bias) {
    double margin = bias.measure().margin();
    int decimals =
        margin > 0 && Double.isFinite(margin)
            ? Math.max(0, 1 - (int) Math.floor(Math.log10(margin)))
            : DIGITS;
    String format = "%+." + decimals + "f ±%." + decimals + "f %s";
    return String.format(Locale.ROOT, format, bias.measure().value(), margin, bias.unit()).strip();
  }

  /** The sigma of each slow sensor of a model, in any of its groups. */
  public static Map<String, Size> slowSigmas(Model model) {
    Map<String, Size> sigmas = new HashMap<>();
    for (Model group : model.groups()) {
      for (int s = 0; s < group.sensors().size() && group.kind() == ModelKind.SLOW; s++) {
        sigmas.put(group.sensors().get(s), new Size(group.scales().get(s), group.units().get(s)));
      }
    }
    return sigmas;
  }

  /** Such as "2.3 °C". */
  public String inWords(int digits) {
    return (Cells.number(value, digits) + " " + unit).strip();
  }
}
