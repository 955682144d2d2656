package org.sensorsieve.diagnosis;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.signal.Samples;

/**
 * Follows a zone's modes from window to window. Weather moves them all a little; damage, unequally
 * or far.
 */
final class StructureWatch {
  private static final int WINDOWS = 4;
  // Shares of the frequency, beyond the measurement's own error.
  private static final double FAR = 0.04;
  private static final double UNEQUAL = 0.02;
  private static final double SECOND_WITNESS = 0.01;
  private static final double STANDARD_ERRORS = 2;

  private final Deque<List<ModeShift>> recent = new ArrayDeque<>();

  void add(List<ModeShift> shifts) {
    recent.addLast(shifts);
    if (recent.size() > WINDOWS) {
      recent.removeFirst();
    }
  }

  /** Why the structure has changed, if the modes alone prove it. */
  Optional<String> changed() {
    return witnessed(averaged(), mode -> beyondError(mode, 0) > FAR);
  }

  /**
   * Why a disagreement among sensors may be the structure's doing; the newest window may say so
   * alone.
   */
  Optional<String> stirred() {
    return changed()
        .or(() -> unequal(averaged()))
        .or(() -> unequal(recent.isEmpty() ? List.of() : recent.getLast()));
  }

  private static Optional<String> unequal(List<ModeShift> modes) {
    double common = Samples.median(modes.stream().mapToDouble(ModeShift::shift).toArray());
    return witnessed(
        modes,
        mode ->
            beyondError(mode, 0) > FAR
                || (beyondError(mode, 0) > UNEQUAL && beyondError(mode, common) > UNEQUAL));
  }

  /**
   * The largest telling shift, if another mode moved too: one line alone may be a machine, or a
   * mistaken peak.
   */
  private static Optional<String> witnessed(List<ModeShift> modes, Predicate<ModeShift> telling) {

    return modes.stream()
        .filter(
            mode -> telling.test(mode) && modes.stream().anyMatch(other -> bearsOut(other, mode)))
        .max(Comparator.comparingDouble(mode -> beyondError(mode, 0)))
        .map(StructureWatch::describe);
  }

  private static boolean bearsOut(ModeShift witness, ModeShift mode) {
    return !witness.equals(mode)
        && witness.shift() * mode.shift() > 0
        && beyondError(witness, 0) > Math.max(SECOND_WITNESS, Math.abs(mode.shift()) / 4);
  }

  /** The median shift of each mode that most recent windows showed. */
  private List<ModeShift> averaged() {
    return recent.stream()
        .flatMap(List::stream)
        .collect(Collectors.groupingBy(ModeShift::frequency, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(seen -> 2 * seen.size() > recent.size())
        .map(
            seen ->
                new ModeShift(
                    seen.get(0).frequency(),
                    Samples.median(seen.stream().mapToDouble(ModeShift::shift).toArray()),
                    seen.get(0).spread() / Math.sqrt(seen.size())))
        .toList();
  }

  private static double beyondError(ModeShift mode, double reference) {
    return Math.abs(mode.shift() - reference) - STANDARD_ERRORS * mode.spread();
  }

  private static String describe(ModeShift mode) {
    return Verdicts.text(
        "The mode at %.3g Hz has %s by %.1f%%, which no sensor fault can cause.",
        mode.frequency(), mode.shift() < 0 ? "dropped" : "risen", 100 * Math.abs(mode.shift()));
  }
}
