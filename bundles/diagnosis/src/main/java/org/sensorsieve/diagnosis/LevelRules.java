package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.diagnosis.name.Assurances;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.screen.LevelScreen;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.state.Past;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.structure.ModalTrend;
import org.sensorsieve.diagnosis.structure.ProcessChange;

/** For slow tags, whose levels are what is judged. */
final class LevelRules implements KindRules {
  private final Model model;
  private final LevelScreen screen;

  LevelRules(Model model) {
    this.model = model;
    screen = new LevelScreen(model);
  }

  @Override
  public Optional<Window> past(Window window, Optional<Window> tail) {
    return Past.before(window, tail, model);
  }

  @Override
  public Window tail(Optional<Window> past, Window window) {
    return Past.keep(joined(past, window), window.time(window.length()), model);
  }

  @Override
  public boolean hasSeams() {
    return false;
  }

  @Override
  public Map<Integer, Screened> screen(
      Optional<Window> past,
      Window window,
      List<Integer> present,
      List<SensorState> sensors,
      IntToDoubleFunction tolerances) {
    return screen.apply(
        joined(past, window),
        past.map(Window::length).orElse(0),
        present,
        s -> known(sensors.get(s), tolerances.applyAsDouble(s)));
  }

  @Override
  public Optional<String> misfit(
      Comparisons seen,
      ZoneVerdicts verdicts,
      Criteria criteria,
      ModalTrend modalTrend,
      double temperature) {
    if (!seen.agreed()) {
      return Optional.of(DISAGREE);
    }
    return seen.window()
        .map(window -> ProcessChange.of(verdicts.unexplained(), window.evidence(), criteria))
        .filter(channels -> !channels.isEmpty())
        .map(
            channels ->
                SensorNames.some(verdicts.names(channels))
                    + " have changed together, as when the process changes.");
  }

  @Override
  public Optional<Instant> onset(
      PoolData data, int channel, List<Integer> others, Explanation fault) {
    return Optional.empty();
  }

  @Override
  public double level(SensorState sensor, double[] readings) {
    return 0;
  }

  @Override
  public Optional<Assurance> assurance(
      int sensor, SensorState state, Assurances evidence, double tolerance) {
    return evidence.ofLevels(
        model.scales().get(sensor) * Math.abs(state.rebaselining().baseline().gain()),
        model.units().get(sensor),
        tolerance);
  }

  private static Window joined(Optional<Window> past, Window window) {
    return past.map(rows -> rows.append(window)).orElse(window);
  }

  private static LevelScreen.Known known(SensorState sensor, double tolerance) {
    return new LevelScreen.Known(
        sensor.level(),
        sensor.fault().equals(Optional.of(FaultKind.STUCK)),
        sensor.hold().delay().raised() || sensor.rebaselining().learning(),
        tolerance);
  }
}
