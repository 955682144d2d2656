package org.sensorsieve.monitor.board;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.data.InputException;

/** The alarms of one monitor. Not safe for several threads. */
final class Alarms {
  static final AlarmState.Id LINK = new AlarmState.Id(AlarmState.Subject.LINK, "");
  static final AlarmState.Id MODEL = new AlarmState.Id(AlarmState.Subject.MODEL, "");

  private final Map<AlarmState.Id, AlarmState> changed = new LinkedHashMap<>();
  private final Instant began;

  Alarms(List<AlarmState> saved, Instant began) {
    saved.forEach(this::put);
    this.began = began;
  }

  static AlarmState.Id of(String sensor) {
    return new AlarmState.Id(AlarmState.Subject.SENSOR, sensor);
  }

  AlarmState get(AlarmState.Id id) {
    AlarmState alarm = changed.get(id);
    return alarm != null
        ? alarm
        : new AlarmState(id, false, true, false, Optional.empty(), began, "", "", "");
  }

  List<AlarmState> changed() {
    return List.copyOf(changed.values());
  }

  void retain(Set<String> sensors) {
    changed
        .keySet()
        .removeIf(
            id -> id.subject() == AlarmState.Subject.SENSOR && !sensors.contains(id.sensor()));
  }

  /** Raises or clears an alarm, and tells whether that is a change. */
  boolean set(AlarmState.Id id, boolean active, String message, Instant now) {
    boolean change = get(id).active() != active;
    if (change) {
      announce(id, active, message, now);
    }
    return change;
  }

  /**
   * Raises or clears an alarm anew: one that was active has another cause, and needs acknowledging
   * again.
   */
  void announce(AlarmState.Id id, boolean active, String message, Instant now) {
    AlarmState old = get(id);
    boolean shelved = old.shelved() && (active || old.shelvedUntil().isPresent());
    // Two occurrences must differ, however coarse the clock is.
    Instant raised = now.isAfter(old.raised()) ? now : old.raised().plusMillis(1);
    put(
        new AlarmState(
            id,
            active,
            !active && old.acknowledged(),
            shelved,
            old.shelvedUntil(),
            now,
            active ? raised : old.raised(),
            message,
            active ? "" : old.user(),
            active ? "" : old.comment()));
  }

  /** Gives an active alarm newer words. It is the same occurrence. */
  void reword(AlarmState.Id id, String message, Instant now) {
    AlarmState old = get(id);
    if (old.active()) {
      put(
          new AlarmState(
              id,
              true,
              old.acknowledged(),
              old.shelved(),
              old.shelvedUntil(),
              now,
              old.raised(),
              message,
              old.user(),
              old.comment()));
    }
  }

  /** The alarm as it stands, unless it has risen again. */
  AlarmState require(AlarmState.Occurrence shown) {
    AlarmState alarm = get(shown.id());
    if (!alarm.occurrence().equals(shown)) {
      throw new InputException(
          "The alarm of "
              + name(shown.id())
              + " has risen again since it was shown, so nothing was acknowledged.");
    }
    return alarm;
  }

  void acknowledge(AlarmState.Id id, String user, String comment, Instant now) {
    AlarmState old = get(id);
    if (old.acknowledged()) {
      throw new InputException("The alarm of " + name(id) + " needs no acknowledgement.");
    }
    put(
        new AlarmState(
            id,
            old.active(),
            true,
            old.shelved(),
            old.shelvedUntil(),
            now,
            old.raised(),
            old.message(),
            user,
            comment));
  }

  void shelve(AlarmState.Id id, Optional<Instant> until, String user, Instant now) {
    if (until.isPresent() && !until.get().isAfter(now)) {
      throw new InputException("Shelving must end in the future, not at " + until.get() + ".");
    }
    setShelved(get(id), true, until, user, now);
  }

  void unshelve(AlarmState.Id id, String user, Instant now) {
    if (!get(id).shelved()) {
      throw new InputException("The alarm of " + name(id) + " is not shelved.");
    }
    setShelved(get(id), false, Optional.empty(), user, now);
  }

  private void setShelved(
      AlarmState old, boolean shelved, Optional<Instant> until, String user, Instant now) {
    put(
        new AlarmState(
            old.id(),
            old.active(),
            old.acknowledged(),
            shelved,
            until,
            now,
            old.raised(),
            old.message(),
            user,
            old.comment()));
  }

  /** The alarms whose timed shelving is over. */
  List<AlarmState.Id> due(Instant now) {
    return changed.values().stream()
        .filter(alarm -> alarm.shelved() && alarm.shelvedUntil().filter(now::isAfter).isPresent())
        .map(AlarmState::id)
        .toList();
  }

  static String name(AlarmState.Id id) {
    return switch (id.subject()) {
      case SENSOR -> id.sensor();
      case LINK -> "the link";
      case MODEL -> "the model";
    };
  }

  private void put(AlarmState alarm) {
    changed.put(alarm.id(), alarm);
  }
}
