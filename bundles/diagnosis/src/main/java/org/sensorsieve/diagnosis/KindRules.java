package org.sensorsieve.diagnosis;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.estimate.Criteria;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.diagnosis.name.Assurances;
import org.sensorsieve.diagnosis.name.Explanation;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.search.Comparisons;
import org.sensorsieve.diagnosis.search.PoolData;
import org.sensorsieve.diagnosis.state.SensorState;
import org.sensorsieve.diagnosis.structure.ModalTrend;

/** The steps of a round that differ between vibration and slow tags. */
interface KindRules {
  String DISAGREE = "The sensors still disagree after half of them are set aside.";

  static KindRules of(Model model, List<TrainedShape> usualShapes) {
    return model.kind() == ModelKind.SLOW
        ? new LevelRules(model)
        : new VibrationRules(model, usualShapes);
  }

  /** The rows of the last round's tail that the tests need in front of a window. */
  Optional<Window> past(Window window, Optional<Window> tail);

  /** What the next round needs of this one's samples. */
  Window tail(Optional<Window> past, Window window);

  /** Whether a step between two windows shows only if the tail goes in front of the second. */
  boolean hasSeams();

  /** Those of the present sensors that must stay out of the pools. */
  Map<Integer, Screened> screen(
      Optional<Window> past,
      Window window,
      List<Integer> present,
      List<SensorState> sensors,
      IntToDoubleFunction tolerances);

  /** Why the model does not fit a zone in this round, if it does not. */
  Optional<String> misfit(
      Comparisons seen,
      ZoneVerdicts verdicts,
      Criteria criteria,
      ModalTrend modalTrend,
      double temperature);

  /**
   * When a fault began within the window in which its channel met the others alone, if that shows.
   */
  Optional<Instant> onset(PoolData data, int channel, List<Integer> others, Explanation fault);

  /** What a sensor's reconstruction lacks, beside these readings. */
  double level(SensorState sensor, double[] readings);

  /**
   * What the evidence on a sensor establishes, if there is any, beside the error that matters in
   * its unit.
   */
  Optional<Assurance> assurance(
      int sensor, SensorState state, Assurances evidence, double tolerance);
}
