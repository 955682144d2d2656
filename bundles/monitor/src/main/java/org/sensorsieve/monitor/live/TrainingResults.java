package org.sensorsieve.monitor.live;

import java.util.List;
import java.util.Optional;
import org.sensorsieve.core.model.Model;

/** How the jobs of one training ended. */
record TrainingResults(List<TrainingJob.Outcome> outcomes) {
  List<TrainingJob.Outcome> learnt() {
    return outcomes.stream().filter(outcome -> outcome.model().isPresent()).toList();
  }

  List<PendingGroup> tried() {
    return outcomes.stream().map(outcome -> outcome.job().pendingGroup()).toList();
  }

  List<Model> models() {
    return outcomes.stream().flatMap(outcome -> outcome.model().stream()).toList();
  }

  boolean hasLearnt(String sensor) {
    return models().stream().anyMatch(model -> model.sensors().contains(sensor));
  }

  /** A group that the model never had is no reason to deny a user the others. */
  Optional<String> failure() {
    boolean none = learnt().isEmpty();
    return outcomes.stream()
        .filter(outcome -> outcome.model().isEmpty())
        .filter(outcome -> none || outcome.job().pendingGroup().place() >= 0)
        .findFirst()
        .map(TrainingJob.Outcome::failure);
  }
}
