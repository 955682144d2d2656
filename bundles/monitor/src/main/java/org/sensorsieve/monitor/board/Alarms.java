package org.sensorsieve.monitor.board;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sensorsieve.core.control.Alarm;
import org.sensorsieve.core.data.InputException;

/** The alarms of one monitor. Not safe for several threads. */
final class Alarms {
  static final Alarm.Id LINK = new Alarm.Id(Alarm.Subject.LINK, "");
  static final Alarm.Id MODEL = new Alarm.Id(Alarm.Subject.MODEL, "");

  private final Map<Alarm.Id, Alarm> changed = new LinkedHashMap<>();
  private final Instant began;

  Alarms(List<Alarm> saved, Instant began) {
    saved.forEach(this::put);
    this.began = began;
  }

  static Alarm.Id of(String sensor) {
    return new Alarm.Id(Alarm.Subject.SENSOR, sensor);
  }

  Alarm get(Alarm.Id id) {
    Alarm alarm = changed.get(id);
    return alarm != null
        ? alarm
        : new Alarm(id, false, true, false, Optional.empty(), began, "", "", "");
  }

  List<Alarm> changed() {
    return List.copyOf(changed.values());
  }

  void retain(Set<String> sensors) {
    changed
        .keySet()
        .removeIf(id -> id.subject() == Alarm.Subject.SENSOR && !sensors.contains(id.sensor()));
  }

  /** Raises or clears an alarm, and tells whether that is a change. */
  boolean set(Alarm.Id id, boolean active, String message, Instant now) {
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
  void announce(Alarm.Id id, boolean active, String message, Instant now) {
    Alarm old = get(id);
    boolean shelved = old.shelved() && (active || old.shelvedUntil().isPresent());
    put(
        new Alarm(
            id,
            active,
            !active && old.acknowledged(),
            shelved,
            old.shelvedUntil(),
            now,
            message,
            active ? "" : old.user(),
            active ? "" : old.comment()));
  }

  void acknowledge(Alarm.Id id, String user, String comment, Instant now) {
    Alarm old = get(id);
    if (old.acknowledged()) {
      throw new InputException("The alarm of " + name(id) + " needs no acknowledgement.");
    }
    put(
        new Alarm(
            id,
            old.active(),
            true,
            old.shelved(),
            old.shelvedUntil(),
            now,
            old.message(),
            user,
            comment));
  }

  void shelve(Alarm.Id id, Optional<Instant> until, String user, Instant now) {
    if (until.isPresent() && !until.get().isAfter(now)) {
      throw new InputException("Shelving must end in the future, not at " + until.get() + ".");
    }
    Alarm old = get(id);
    put(
        new Alarm(
            id,
            old.active(),
            old.acknowledged(),
            true,
            until,
            now,
            old.message(),
            user,
            old.comment()));
  }

  void unshelve(Alarm.Id id, String user, Instant now) {
    Alarm old = get(id);
    if (!old.shelved()) {
      throw new InputException("The alarm of " + name(id) + " is not shelved.");
    }
    put(
        new Alarm(
            id,
            old.active(),
            old.acknowledged(),
            false,
            Optional.empty(),
            now,
            old.message(),
            user,
            old.comment()));
  }

  /** The alarms whose timed shelving is over. */
  List<Alarm.Id> due(Instant now) {
    return changed.values().stream()
        .filter(alarm -> alarm.shelved() && alarm.shelvedUntil().filter(now::isAfter).isPresent())
        .map(Alarm::id)
        .toList();
  }

  static String name(Alarm.Id id) {
    return switch (id.subject()) {
      case SENSOR -> id.sensor();
      case LINK -> "the link";
      case MODEL -> "the model";
    };
  }

  private void put(Alarm alarm) {
    changed.put(alarm.id(), alarm);
  }
}
