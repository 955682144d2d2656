package org.sensorsieve.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sensorsieve.model.Oscillators.channels;
import static org.sensorsieve.model.Oscillators.identify;
import static org.sensorsieve.model.Oscillators.recording;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.model.Matrix;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.core.model.TrainingReport.LeftOut;
import org.sensorsieve.core.model.TrainingReport.Mode;
import org.sensorsieve.core.model.Zone;

class IdentificationTest {
  @Test
  void itFindsTheFrequenciesAndDampingOfTheModes() {
    List<Mode> modes = identify(recording(channels(5, 30_000, 1))).report().modes();
    assertThat(modes).hasSize(3);
    for (int k = 0; k < 3; k++) {
      assertThat(modes.get(k).frequency())
          .isCloseTo(Oscillators.FREQUENCIES[k], withinPercentage(0.7));
      assertThat(modes.get(k).damping()).isCloseTo(Oscillators.DAMPING, withinPercentage(25));
    }
  }

  @Test
  void aGivenOrderFarAboveTheTrueOneIsStillStable() {
    Zone zone = identify(order(162), recording(channels(18, 5000, 2))).zones().get(0);
    assertThat(zone.order()).isEqualTo(162);
    Matrix poles = zone.system().poles();
    assertThat(
            IntStream.range(0, poles.rows())
                .mapToDouble(k -> Math.hypot(poles.get(k, 0), poles.get(k, 1))))
        .allMatch(radius -> radius < 1);
  }

  @Test
  void theRiccatiSolutionOfAScalarSystemHasItsClosedForm() {
    // With a = 0.9, c = r = 1, q = 2, s = 0.5: p = 0.81 p + 2 - (0.9 p + 0.5)^2 / (p + 1).
    Function<Double, DMatrixRMaj> scalar = value -> new DMatrixRMaj(new double[] {value});
    double p =
        new Realization(
                scalar.apply(0.9),
                scalar.apply(1.0),
                scalar.apply(2.0),
                scalar.apply(1.0),
                scalar.apply(0.5))
            .errorCovariance()
            .get(0);
    assertThat(p).isCloseTo((0.91 + Math.sqrt(0.91 * 0.91 + 7)) / 2, within(1e-10));
  }

  @Test
  void constantEmptyAndDuplicatedChannelsAreNamedAndLeftOut() {
    double[][] channels = channels(8, 5000, 3);
    Arrays.fill(channels[1], 9.81);
    Arrays.fill(channels[3], Double.NaN);
    Arrays.setAll(channels[6], t -> 5 - 100 * channels[2][t]);
    Arrays.fill(channels[0], 1000, 1100, Double.NaN);
    channels[4][77] = Double.POSITIVE_INFINITY;
    Model model = identify(recording(channels));
    assertThat(model.sensors()).containsExactly("s0", "s2", "s4", "s5", "s7");
    assertThat(model.report().leftOut())
        .containsExactly(
            new LeftOut("s1", "constant for half of the data or more"),
            new LeftOut("s3", "empty"),
            new LeftOut("s6", "a duplicate of s2"));
    assertThat(model.report().samples()).isEqualTo(4900);
    assertThat(model.report().warnings()).singleElement().asString().contains("too little data");
  }

  @Test
  void recordingsAreHeldOutWholeAndNeverSpliced() {
    Model model =
        identify(
            recording(channels(4, 2000, 4)),
            recording(channels(4, 2100, 5)),
            recording(channels(4, 2200, 6)));
    assertThat(model.zones().get(0).folds())
        .extracting(fold -> fold.heldOut().get(0).length())
        .containsExactly(2000, 2100, 2200);
  }

  @Test
  void aLongRecordingIsThinnedEvenly() {
    Reservoir reservoir = new Reservoir(4L * Reservoir.CHUNK, Reservoir.CHUNK, StoredRows::of);
    for (int k = 0; k < 100; k++) {
      reservoir.accept(Window.adopt(Instant.ofEpochSecond(k), 1, new double[1][1]));
    }
    assertThat(reservoir.stretches())
        .extracting(w -> w.start().getEpochSecond())
        .containsExactly(0L, 32L, 64L, 96L);
  }

  @Test
  void zonesKeepTogetherWhatMovesTogether() {
    List<double[][]> structures =
        IntStream.range(0, 3).mapToObj(k -> channels(16, 4000, k)).toList();
    Model model =
        identify(
            recording(
                IntStream.range(0, 48)
                    .mapToObj(s -> structures.get(s % 3)[s / 3])
                    .toArray(double[][]::new)));
    assertThat(model.zones())
        .hasSize(3)
        .allSatisfy(
            zone ->
                assertThat(
                        zone.sensors().subList(0, zone.judged()).stream()
                            .map(s -> s % 3)
                            .distinct())
                    .hasSize(1));
  }

  @Test
  void refusalsNameTheirCause() {
    assertThatThrownBy(() -> identify(recording(channels(4, 600, 1))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("600 samples");
    assertThatThrownBy(() -> identify(recording(channels(2, 5000, 1))))
        .hasMessageContaining("at least 3 usable sensors");
    assertThatThrownBy(
            () -> identify(recording(channels(5, 3000, 1)), recording(channels(4, 3000, 1))))
        .hasMessageContaining("s4 is missing");
    assertThatThrownBy(() -> identify(order(400), recording(channels(4, 1200, 1))))
        .hasMessageContaining("Too little data for order 400");
  }

  private static TrainingOptions order(int order) {
    return new TrainingOptions(OptionalInt.of(order), Optional.empty(), Runnable::run);
  }
}
