package org.sensorsieve.lab.fault;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.InputException;

/**
 * A fault to inject. Sigma is the standard deviation of the healthy channel.
 *
 * @param size for a gain, the factor about the mean; for a lag, whole samples; in sigmas, the peak
 *     of a drift, the RMS of noise, the mean height of spikes and the step of an offset; for
 *     nonlinear, the knee as a share of the largest excursion. Flip, stuck and dropout have one
 *     size
 * @param creep what a gain adds to its factor each second from the onset, by the windows' times
 */
public record SizedFault(FaultKind kind, double size, double creep, Course course) {
  /** How an error of level comes about. */
  public enum Course {
    /** As its kind says. */
    USUAL,
    /** An offset that is there from the first row. */
    BIAS,
    /** A drift that rises evenly from nothing to its size. */
    RAMP
  }

  private static final double USUAL_BIAS = 0.5;
  private static final double USUAL_RAMP = 1;

  private static final String CREEP = "creep";
  private static final double DAY = 86_400;
  private static final Map<String, Double> PERIODS =
      Map.of("s", 1.0, "min", 60.0, "h", 3600.0, "d", DAY, "day", DAY);

  /** Bounds the delay line that a lag keeps in memory. */
  private static final int LONGEST_LAG = 100_000;

  /** Refuses a size that the kind cannot have. */
  public SizedFault {
    boolean possible =
        switch (kind) {
          case GAIN -> Double.isFinite(size);
          case LAG -> size >= 1 && size <= LONGEST_LAG && size == Math.rint(size);
          case NONLINEAR -> size >= 0 && size < 1;
          case OFFSET -> Double.isFinite(size) && size != 0;
          case DRIFT -> Double.isFinite(size) && (course == Course.RAMP ? size != 0 : size > 0);
          case SPIKE, NOISE -> Double.isFinite(size) && size > 0;
          case FLIP, STUCK, DROPOUT, OTHER -> size == standardSize(kind);
        };
    if (!possible || !Double.isFinite(creep) || (creep != 0 && kind != FaultKind.GAIN)) {
      throw impossible(kind, String.valueOf(size));
    }
  }

  /** A fault that takes the usual course of its kind. */
  public SizedFault(FaultKind kind, double size, double creep) {
    this(kind, size, creep, Course.USUAL);
  }

  /** A fault that keeps its size. */
  public static SizedFault of(FaultKind kind, double size) {
    return new SizedFault(kind, size, 0);
  }

  /** The fault as {@link Faults} defines it. */
  public static SizedFault standard(FaultKind kind) {
    return of(kind, standardSize(kind));
  }

  /** A gain that starts at 1 and changes by so much a day, such as -0.01. It stops at 0. */
  public static SizedFault creeping(double eachDay) {
    return new SizedFault(FaultKind.GAIN, 1, eachDay / DAY);
  }

  /** Reads {@code drift}, {@code ramp}, {@code gain:0.9} or {@code creep:-0.01/day}. */
  public static SizedFault parse(String text) {
    String[] parts = text.strip().toLowerCase(Locale.ROOT).split("\\s*:\\s*", 2);
    if (parts[0].equals(CREEP)) {
      String[] rate = parts[parts.length - 1].split("\\s*/\\s*", 2);
      Double period = PERIODS.get(rate[rate.length - 1]);
      if (period == null || !Double.isFinite(number(rate[0]))) {
        throw new InputException(
            "\"%s\" needs the change of gain in an s, min, h or day, such as creep:-0.01/day."
                .formatted(text));
      }
      return new SizedFault(FaultKind.GAIN, 1, number(rate[0]) / period);
    }
    if (parts[0].matches("bias|ramp")) {
      boolean ramp = parts[0].equals("ramp");
      double size = parts.length > 1 ? number(parts[1]) : ramp ? USUAL_RAMP : USUAL_BIAS;
      if (!Double.isFinite(size) || size == 0) {
        throw new InputException(
            "\"%s\" needs a size in sigmas, such as %s:0.5.".formatted(text, parts[0]));
      }
      return new SizedFault(
          ramp ? FaultKind.DRIFT : FaultKind.OFFSET, size, 0, ramp ? Course.RAMP : Course.BIAS);
    }
    FaultKind kind = Faults.kind(parts[0]);
    if (parts.length == 1) {
      return standard(kind);
    }
    if (Double.isNaN(number(parts[1]))) {
      throw impossible(kind, parts[1]);
    }
    return of(kind, number(parts[1]));
  }

  /** The factor of a gain, so many seconds after its onset. */
  public double gainAfter(double seconds) {
    return creep == 0 ? size : Math.max(0, size + creep * seconds);
  }

  /** The spelling that {@link #parse} reads. */
  public String label() {
    if (creep != 0) {
      return CREEP + ":" + plain(creep * DAY) + "/day";
    }
    if (course != Course.USUAL) {
      return course.name().toLowerCase(Locale.ROOT) + ":" + plain(size);
    }
    return kind.label()
        + (kind != FaultKind.GAIN && equals(standard(kind)) ? "" : ":" + plain(size));
  }

  private static double standardSize(FaultKind kind) {
    return switch (kind) {
      case NONLINEAR -> 0.8;
      case DRIFT -> 0.5;
      case NOISE -> Math.sqrt(0.5);
      case GAIN -> 0.7;
      case FLIP -> -1;
      case OFFSET -> 2;
      case LAG -> 3;
      case SPIKE, STUCK, DROPOUT -> 1;
      case OTHER -> throw Faults.unknown(kind.label());
    };
  }

  private static InputException impossible(FaultKind kind, String size) {
    String wanted =
        switch (kind) {
          case GAIN -> "a factor, such as gain:0.9";
          case LAG -> "whole samples from 1 to " + LONGEST_LAG + ", such as lag:1";
          case NONLINEAR -> "the knee as a share of the largest excursion, such as nonlinear:0.5";
          case SPIKE, DRIFT, NOISE, OFFSET -> "sigmas, such as " + kind.label() + ":0.2";
          case FLIP, STUCK, DROPOUT, OTHER -> "no size: it has only one";
        };
    return new InputException(
        "The fault %s cannot have the size \"%s\". Give %s.".formatted(kind.label(), size, wanted));
  }

  private static double number(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static String plain(double value) {
    return new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
