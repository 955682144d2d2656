package org.sensorsieve.monitor.live;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Training;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.store.Spools;

/**
 * A user's request for a new version of the model.
 *
 * @param misfits the keys of the groups that are to gain a condition; empty for all
 * @param returning the repaired sensors whose groups alone are retrained; empty for all groups
 */
record TrainingRequest(
    Purpose purpose, String user, Instant began, Set<String> misfits, Set<String> returning) {
  TrainingRequest {
    misfits = Set.copyOf(misfits);
    returning = Set.copyOf(returning);
  }

  /** The request that a stored collection was for, if a user had asked. */
  static Optional<TrainingRequest> of(Spools.Errand errand, Instant now) {
    return Arrays.stream(Purpose.values())
        .filter(known -> known.name().equals(errand.purpose()))
        .findAny()
        .map(
            purpose ->
                new TrainingRequest(purpose, errand.user(), now, Set.of(), errand.returning()));
  }

  /** Refuses now what would be refused once the data of a further condition has been collected. */
  void requireExtensible(List<Model> groups, StatusBoard board) {
    if (groups.isEmpty()) {
      throw new InputException(
          "There is no model yet that the present condition could join. "
              + board.status().reason());
    }
    Set<String> covered =
        IntStream.range(0, groups.size())
            .filter(place -> covers(place, List.of(), groups))
            .mapToObj(groups::get)
            .flatMap(group -> group.sensors().stream())
            .collect(Collectors.toSet());
    List<String> faulty =
        board.flags().stream().map(Verdict::sensor).filter(covered::contains).toList();
    if (!faulty.isEmpty()) {
      throw new InputException(
          "This condition cannot be made normal while a sensor is faulty in it: "
              + SensorNames.some(faulty)
              + ". The model would learn the fault. Repair or replace the sensor first.");
    }
  }

  /**
   * Whether data is gathered for a group.
   *
   * @param place that of the group among those of the model, or -1
   */
  boolean covers(int place, Collection<String> tags, List<Model> groups) {
    if (purpose == Purpose.RETRAIN) {
      return returning.isEmpty() || !Collections.disjoint(returning, tags);
    }
    List<String> keys = Lanes.keys(groups);
    return place >= 0
        && place < keys.size()
        && (misfits.isEmpty() || misfits.contains(keys.get(place)));
  }

  /** A slow group may take weeks, so only a sensor that returns to it makes the others wait. */
  boolean waitsFor(PendingGroup group) {
    return group.slow().isEmpty() || !returning.isEmpty();
  }

  /** Whether its version waits for a user to activate it. */
  boolean needsActivation() {
    return purpose == Purpose.RETRAIN && returning.isEmpty();
  }

  /** Why these models are of no use, if none of the returning sensors is in them. */
  Optional<String> missedIn(List<Model> learnt) {
    if (returning.isEmpty()
        || learnt.stream().anyMatch(model -> !Collections.disjoint(returning, model.sensors()))) {
      return Optional.empty();
    }
    String why =
        learnt.stream()
            .flatMap(model -> model.report().leftOut().stream())
            .filter(left -> returning.contains(left.sensor()))
            .findFirst()
            .map(left -> " (" + left.reason() + ")")
            .orElse("");
    return Optional.of(
        "Training left out " + names() + " again" + why + ". Check the sensor, and ask again.");
  }

  /** By tag, what is being done for those that return. */
  Map<String, String> remarks() {
    return returning.stream()
        .collect(
            Collectors.toMap(
                tag -> tag, tag -> "Its group is being learnt anew, to bring it back."));
  }

  /** For the journal. */
  String inWords() {
    return "Collecting data for a new version of the model"
        + (returning.isEmpty() ? "." : ", to bring back " + names() + ".");
  }

  Training at(Training.Phase phase, String message) {
    return new Training(phase, message, began, user);
  }

  private String names() {
    return SensorNames.some(returning.stream().sorted().toList());
  }
}
