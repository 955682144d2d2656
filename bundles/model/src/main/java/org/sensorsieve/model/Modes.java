package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.TrainingReport.Mode;
import org.sensorsieve.core.model.Zone;

/** Picks the poles that are modes of the structure rather than colour of the noise. */
final class Modes {
  private static final double HIGHEST_DAMPING = 0.2;
  private static final double LEAST_SHARE = 1e-3;
  private static final double TOLERANCE = 0.02;

  private Modes() {}

  /** The lightly damped poles that carry signal and that most folds find too. */
  static List<Mode> of(int index, Zone zone, double rate) {
    StateSpace system = zone.system();
    int half = system.states() / 2;
    Matrix stateWithReading = system.output().times(system.stateCovariance());
    double[] variances = new double[half];
    double total = 0;
    for (int s = 0; s < system.channels(); s++) {
      total += system.innovation().get(s, s);
      for (int i = 0; i < 2 * half; i++) {
        double part = system.output().get(s, i) * stateWithReading.get(s, i);
        variances[i % half] += part;
        total += part;
      }
    }
    List<Mode> modes = new ArrayList<>();
    for (int k = 0; k < half; k++) {
      double frequency = system.frequency(k);
      long found = zone.folds().stream().filter(fold -> hasPole(fold.system(), frequency)).count();
      if (isMode(system, k)
          && variances[k] >= LEAST_SHARE * total
          && 2 * found > zone.folds().size()) {
        modes.add(
            new Mode(
                index, frequency * rate, system.damping(k), Math.min(1, variances[k] / total)));
      }
    }
    modes.sort(Comparator.comparingDouble(Mode::frequency));
    return modes;
  }

  private static boolean isMode(StateSpace system, int pole) {
    return system.poles().get(pole, 1) > 0 && system.damping(pole) <= HIGHEST_DAMPING;
  }

  private static boolean hasPole(StateSpace system, double frequency) {
    return IntStream.range(0, system.states() / 2)
        .anyMatch(
            k -> isMode(system, k) && Math.abs(system.frequency(k) / frequency - 1) <= TOLERANCE);
  }
}
