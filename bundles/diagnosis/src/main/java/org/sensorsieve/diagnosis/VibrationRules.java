package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Observation.Band;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.estimate.Symptom;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.diagnosis.name.Assurances;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.name.Onset;
import org.sensorsieve.diagnosis.screen.Screen;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.structure.ModalTrend;

/** For signals that swing about a level of no interest. */
final class VibrationRules implements KindRules {
  /** The faults that leave a sensor's own level right. */
  private static final Set<FaultKind> KEEP_LEVEL =
      EnumSet.complementOf(
          EnumSet.of(FaultKind.DRIFT, FaultKind.OFFSET, FaultKind.STUCK, FaultKind.OTHER));

  /**
   * So many sensors that fit no kind of fault point to the structure; or two, if in the same band.
   */
  private static final int MOST_UNNAMED = 2;

  private final Model model;
  private final Screen screen;

  VibrationRules(Model model, List<TrainedShape> usualShapes) {
    this.model = model;
    screen = new Screen(model, usualShapes);
  }

  @Override
  public Optional<Window> past(Window window, Optional<Window> tail) {
    return Optional.empty();
  }

  @Override
  public Window tail(Optional<Window> past, Window window) {
    return window.slice(window.length() - model.frame() / 2, window.length());
  }

  @Override
  public boolean hasSeams() {
    return true;
  }

  @Override
  public Map<Integer, Screened> screen(
      Optional<Window> past,
      Window window,
      List<Integer> present,
      List<SensorState> sensors,
      IntToDoubleFunction tolerances) {
    return screen.apply(
        window,
        present,
        s -> sensors.get(s).level(),
        s -> Math.abs(sensors.get(s).rebaselining().baseline().gain()));
  }

  @Override
  public Optional<String> misfit(
      Comparisons seen,
      ZoneVerdicts verdicts,
      Criteria criteria,
      ModalTrend modalTrend,
      double temperature) {
    if (!seen.agreed()) {
      return modalTrend.doubt(temperature).or(() -> Optional.of(DISAGREE));
    }
    Map<Integer, Explanation> faults = verdicts.faults;
    List<Explanation> unnamed =
        faults.values().stream().filter(fault -> fault.fault().kind() == FaultKind.OTHER).toList();

    List<Band> bands =
        unnamed.stream()
            .filter(fault -> fault.symptom() == Symptom.BAND)
            .map(Explanation::band)
            .toList();
    boolean shared =
        unnamed.size() > MOST_UNNAMED || bands.stream().distinct().count() < bands.size();
    boolean ambiguous = faults.values().stream().anyMatch(fault -> !fault.sensorOnly());
    return (ambiguous ? modalTrend.doubt(temperature) : modalTrend.changed(temperature))
        .or(
            () ->
                shared
                    ? Optional.of(
                        unnamed.size() + " sensors see motion that the model does not know.")
                    : Optional.empty());
  }

  @Override
  public Optional<Instant> onset(
      PoolData data, int channel, List<Integer> others, Explanation fault) {
    int[] witnesses = data.witnesses(others);
    return witnesses.length == 0
        ? Optional.empty()
        : Optional.of(Onset.of(data.observation().compare(witnesses, channel), fault.band()));
  }

  @Override
  public double level(SensorState sensor, double[] readings) {
    return sensor
        .level()
        .forEstimate(readings, sensor.fault().map(KEEP_LEVEL::contains).orElse(true));
  }

  @Override
  public Optional<Assurance> assurance(
      int sensor, SensorState state, Assurances evidence, double tolerance) {
    return evidence.ofVibration(
        1 / model.rate(), state.fault().equals(Optional.of(FaultKind.FLIP)));
  }
}
