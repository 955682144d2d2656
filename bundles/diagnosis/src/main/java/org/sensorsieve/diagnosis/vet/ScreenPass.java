package org.sensorsieve.diagnosis.vet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.signal.Samples;
import org.sensorsieve.diagnosis.hold.Hold;
import org.sensorsieve.diagnosis.name.Verdicts;
import org.sensorsieve.diagnosis.screen.Level;
import org.sensorsieve.diagnosis.screen.LevelScreen;
import org.sensorsieve.diagnosis.screen.Screened;
import org.sensorsieve.diagnosis.screen.TrainedShape;
import org.sensorsieve.diagnosis.state.Past;

/**
 * The screen of slow tags with its hold, and nothing else. It is cheap, and needs no clean model.
 */
final class ScreenPass {
  private final Model model;
  private final LevelScreen screen;
  private final List<Integer> judged;
  private final Level[] levels;
  private final Hold[] holds;
  private Map<Integer, Screened> last = Map.of();
  private Optional<Window> tail = Optional.empty();

  /** Each sensor's verdict after the hold, and before it. */
  record Round(List<Verdict> held, List<Verdict> unheld) {}

  ScreenPass(Model model) {
    this.model = model;
    screen = new LevelScreen(model);
    judged =
        model.zones().stream()
            .flatMap(zone -> zone.sensors().stream().limit(zone.judged()))
            .toList();
    levels =
        TrainedShape.of(model).stream()
            .map(trained -> Level.at(trained.level()))
            .toArray(Level[]::new);
    holds = Collections.nCopies(levels.length, Hold.CLEAR).toArray(Hold[]::new);
  }

  Round round(Window window) {
    Optional<Window> past = Past.before(window, tail, model);
    Window rows = past.map(earlier -> earlier.append(window)).orElse(window);
    tail = Optional.of(Past.keep(rows, window.time(window.length()), model));
    for (int s : judged) {
      double[] values = window.channel(s);
      levels[s] = levels[s].seen(Samples.mean(values), Samples.deviation(values));
    }
    Map<Integer, Screened> before = last;
    last =
        screen.apply(
            rows,
            rows.length() - window.length(),
            judged,
            s ->
                new LevelScreen.Known(
                    levels[s], isStuck(before.get(s)), holds[s].delay().raised(), 0));
    Round round = new Round(new ArrayList<>(), new ArrayList<>());
    for (int s = 0; s < levels.length; s++) {
      Screened found = last.get(s);
      Verdict verdict =
          found == null ? Verdicts.ok(model.sensors().get(s), 0, "") : found.verdict();
      levels[s] =
          found == null
              ? levels[s].sawHealthy()
              : found.step().map(levels[s]::stepped).orElse(levels[s]);
      holds[s] = holds[s].add(verdict, false, PipelineOptions.defaults());
      round.unheld().add(verdict);
      round.held().add(holds[s].shown(verdict));
    }
    return round;
  }

  private static boolean isStuck(@Nullable Screened screened) {
    return screened != null
        && screened.verdict().fault().filter(fault -> fault.kind() == FaultKind.STUCK).isPresent();
  }
}
