package org.sensorsieve.itests.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.Calibration;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.lab.bridge.Bridge;

/** The calibration in a model file saves time, and changes no result. */
class StoredCalibrationIT {

  private static final Bridge BRIDGE = Bridge.builder().sensors(8).build();
  private static final Window FAULTY =
      Trained.faulty(
          Trained.faulty(BRIDGE.start(2).next(3 * 2048), 2, FaultKind.GAIN), 5, FaultKind.NOISE);

  private static Model model;
  private static Calibration stored;

  @BeforeAll
  static void train(@TempDir Path folder) throws Exception {
    ModelService files = Services.load(ModelService.class);
    files.save(Trained.on(BRIDGE.recording(60, 1)).model(), folder.resolve("a.model"));
    model = files.load(folder.resolve("a.model"));
    stored = model.zones().get(0).calibration();
  }

  @Test
  void aDiagnosisIsTheSameWithoutIt() {
    assertThat(List.of(stored.spectra(), stored.modes(), stored.errors())).noneMatch(List::isEmpty);
    assertThat(diagnose(stored)).usingRecursiveComparison().isEqualTo(diagnose(Calibration.NONE));
  }

  @Test
  void itIsUsedUnlessAnotherCalculationMadeIt() {
    Diagnosis right = diagnose(stored);

    assertThat(diagnose(wider(stored.version()))).usingRecursiveComparison().isNotEqualTo(right);
    assertThat(diagnose(wider(stored.version() + 1))).usingRecursiveComparison().isEqualTo(right);
  }

  /** If this fails after a change to the estimator, raise KalmanZone.CALIBRATION_VERSION too. */
  @Test
  void theCalculationOfAVersionStaysAsItIs() {
    assertThat(stored.version()).isEqualTo(1);
    assertThat(new double[] {size(stored.spectra()), size(stored.modes()), size(stored.errors())})
        .containsExactly(new double[] {9.89187, 8.75350, 1.71449}, within(1e-4));
  }

  private static double size(List<double[]> arrays) {
    return Math.log(arrays.stream().flatMapToDouble(Arrays::stream).map(Math::abs).sum());
  }

  /** With errors that no training gave. */
  private static Calibration wider(int version) {
    return new Calibration(
        version,
        stored.spectra(),
        stored.modes(),
        stored.errors().stream().map(own -> Arrays.stream(own).map(v -> 9 * v).toArray()).toList());
  }

  private static Diagnosis diagnose(Calibration calibration) {
    Trained.Checked checked =
        Trained.of(model.with(List.of(model.zones().get(0).with(calibration)))).check(FAULTY);
    assertThat(checked.flags).isNotEmpty();
    return checked.last;
  }
}
