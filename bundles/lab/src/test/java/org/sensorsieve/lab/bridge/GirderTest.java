package org.sensorsieve.lab.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;

class GirderTest {
  private static final double LENGTH = 80;
  private static final Girder.Properties PINNED = new Girder.Properties(2e11, 3e8, 1e4, 1e15, 0);

  @Test
  void aPinnedSpanHasTheFrequenciesOfTheClosedForm() {
    List<Girder.Shape> modes = new Girder(PINNED, new double[] {LENGTH}, -1, 0).modes();
    for (int n = 1; n <= 3; n++) {
      double k = n * Math.PI / LENGTH;
      double hertz = Math.sqrt((2e11 * Math.pow(k, 4) + 3e8 * k * k) / 1e4) / (2 * Math.PI);
      assertThat(modes.get(n - 1).frequency).isCloseTo(hertz, withinPercentage(0.2));
    }
  }

  @Test
  void itsFirstModeIsASineOfUnitModalMass() {
    Girder girder = new Girder(PINNED, new double[] {LENGTH}, -1, 0);
    Girder.Shape first = girder.modes().get(0);
    for (double x : new double[] {7, 23, 40, 66}) {
      double sine = Math.sqrt(2 / (1e4 * LENGTH)) * Math.sin(Math.PI * x / LENGTH);
      assertThat(Math.abs(girder.value(first, x))).isCloseTo(sine, withinPercentage(0.1));
    }
  }
}
