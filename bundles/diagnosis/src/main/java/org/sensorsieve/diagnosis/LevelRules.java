package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.name.LevelExplanation;
import org.sensorsieve.diagnosis.screen.LevelScreen;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.Comparisons.Compared;
import org.sensorsieve.diagnosis.search.TestData;
import org.sensorsieve.diagnosis.state.Past;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.structure.Blame;
import org.sensorsieve.diagnosis.structure.Weather;
import org.sensorsieve.diagnosis.weigh.Weighing.Weighed;

/** For slow tags, whose levels are what is judged. */
final class LevelRules implements KindRules {
  private final Model model;
  private final LevelScreen screen;

  LevelRules(Model model, List<TrainedShape> usualShapes) {
    this.model = model;
    screen = new LevelScreen(model, usualShapes);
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
      Optional<Window> past, Window window, List<Integer> present, List<SensorState> sensors) {
    return screen.apply(
        joined(past, window),
        past.map(Window::length).orElse(0),
        present,
        s -> sensors.get(s).level(),
        s -> sensors.get(s).fault().equals(Optional.of(FaultKind.STUCK)));
  }

  @Override
  public Optional<Explanation> explain(
      int sensor, Weighed own, Compared compared, double tolerance) {
    return LevelExplanation.of(
        own.finding(),
        own.history(),
        compared.member(),
        tolerance,
        model.scales().get(sensor),
        model.units().get(sensor));
  }

  @Override
  public Blame blame(
      Comparisons seen,
      Map<Integer, Explanation> faults,
      IntPredicate flagged,
      IntFunction<String> names,
      double falseAlarmRate) {
    return Blame.of(seen, faults, flagged, names, falseAlarmRate);
  }

  @Override
  public Optional<String> misfit(
      Comparisons seen,
      Map<Integer, Explanation> faults,
      Blame blame,
      Weather weather,
      double temperature) {
    return seen.agreed() ? blame.processChange() : Optional.of(DISAGREE);
  }

  @Override
  public Optional<Instant> onset(
      TestData data, int channel, List<Integer> others, Explanation fault) {
    return Optional.empty();
  }

  @Override
  public double level(SensorState sensor, double[] readings) {
    return 0;
  }

  @Override
  public Assurance assurance(int sensor, SensorState state, double limit) {
    return state
        .history()
        .assurance(
            limit,
            model.scales().get(sensor) * Math.abs(state.rebaselining().baseline().gain()),
            model.units().get(sensor));
  }

  private static Window joined(Optional<Window> past, Window window) {
    return past.map(rows -> rows.append(window)).orElse(window);
  }
}
