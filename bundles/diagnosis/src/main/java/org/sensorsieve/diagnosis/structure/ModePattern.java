package org.sensorsieve.diagnosis.structure;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.engine.Measure;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.signal.Samples;

/**
 * Whether shifts of the modes look like weather. Temperature acts on the whole structure, so it
 * moves every mode the same way, if not equally far. Damage is local: it lowers the modes that bend
 * the damaged place, and leaves the others.
 */
final class ModePattern {
  /**
   * Shares of the frequency by which a mode may stray beyond the weather and its measuring error.
   */
  private static final double SAG = 0.02;

  private static final double RISE = 0.04;

  /** In the weather no mode moves less than the typical one over this, nor more than times this. */
  private static final double UNEVEN = 3;

  /** Warmth is more even than frost: no mode falls more than this times those that fall least. */
  private static final double UNEVEN_FALL = 2;

  /** A thaw undoes a frost, whose largest rise can be this times the smallest. */
  private static final double UNEVEN_THAW = 4;

  /**
   * One line alone may be a machine, or a mistaken peak. A second must go this share of the way.
   */
  private static final double SECOND_WITNESS = 0.25;

  private ModePattern() {}

  static double common(List<ModeShift> modes) {
    return modes.isEmpty()
        ? 0
        : Samples.median(modes.stream().mapToDouble(ModeShift::shift).toArray());
  }

  /** The furthest that weather raises any mode, if it moves the typical one so far. */
  static double largestRise(double common) {
    return Math.max(0, UNEVEN * common);
  }

  /**
   * The mode that is furthest out of step with the others, if any is. Known warming allows for a
   * thaw.
   */
  static Optional<ModeShift> outOfStep(List<ModeShift> modes, boolean warmed) {
    if (modes.isEmpty()) {
      return Optional.empty();
    }
    double[] sorted = modes.stream().mapToDouble(ModeShift::shift).sorted().toArray();
    double upper = sorted[3 * sorted.length / 4];
    double common = common(modes);
    double lowest =
        (upper < 0 ? (warmed ? UNEVEN_THAW : UNEVEN_FALL) * upper : Math.max(0, common) / UNEVEN)
            - SAG;
    double highest = largestRise(common) + RISE;
    return modes.stream()
        .filter(mode -> mode.shift() + error(mode) < lowest || mode.shift() - error(mode) > highest)
        .filter(
            mode ->
                modes.stream()
                    .anyMatch(
                        other -> bearsOut(other, mode, mode.shift() < lowest ? upper : common)))
        .max(Comparator.comparingDouble(mode -> Math.abs(mode.shift() - common)));
  }

  private static boolean bearsOut(ModeShift witness, ModeShift mode, double reference) {
    double way = mode.shift() - reference;
    return witness.frequency() != mode.frequency()
        && Math.signum(way) * (witness.shift() - reference) - error(witness)
            > SECOND_WITNESS * Math.abs(way);
  }

  private static double error(ModeShift mode) {
    return Measure.STANDARD_ERRORS * mode.spread();
  }
}
