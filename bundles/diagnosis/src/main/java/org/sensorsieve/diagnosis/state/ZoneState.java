package org.sensorsieve.diagnosis.state;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.core.estimate.Suspect;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.diagnosis.hold.Delay;
import org.sensorsieve.diagnosis.structure.ModalTrend;
import org.sensorsieve.diagnosis.weigh.EvidenceHistory;

/**
 * All that one zone carries from a window to the next.
 *
 * @param condition which of the model's conditions describes it now
 * @param trusted the channels that agreed in the last round
 * @param shared the sets of channels that were last found to share a fault
 * @param misfit the delay of the model's alarm, with its last reason
 * @param priors the strategy's memory, if it can tell it
 * @param draws the random numbers that the strategy has used
 */
public record ZoneState(
    int condition,
    List<Integer> trusted,
    EvidenceHistory history,
    List<Suspect> shared,
    ModalTrend modalTrend,
    Delay misfit,
    String reason,
    List<Double> priors,
    long draws) {
  public ZoneState {
    trusted = List.copyOf(trusted);
    shared = List.copyOf(shared);
    priors = List.copyOf(priors);
  }

  /** After a pause in the data. */
  public ZoneState resumed() {
    return new ZoneState(
        condition, trusted, history, shared, modalTrend.resumed(), misfit, reason, priors, draws);
  }

  /** Without the evidence on some channels. */
  public ZoneState forgetting(List<Integer> channels) {
    return new ZoneState(
        condition,
        trusted,
        history.free(channels.stream().map(Suspect::any).toList()),
        shared.stream().filter(set -> Collections.disjoint(set.members(), channels)).toList(),
        modalTrend,
        misfit,
        reason,
        priors,
        draws);
  }

  public static ZoneState fresh(Zone zone) {
    return new ZoneState(
        0,
        IntStream.of(zone.testable()).boxed().toList(),
        EvidenceHistory.EMPTY,
        List.of(),
        ModalTrend.UNSEEN,
        Delay.CLEAR,
        "",
        List.of(),
        0);
  }
}
