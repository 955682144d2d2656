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
    // Two occurrences must differ, however coarse the clock is.
    Instant raised = now.isAfter(old.raised()) ? now : old.raised().plusMillis(1);
    put(
        new Alarm(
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
  void reword(Alarm.Id id, String message, Instant now) {
    Alarm old = get(id);
    if (old.active()) {
      put(
          new Alarm(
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
  Alarm require(Alarm.Occurrence shown) {
    Alarm alarm = get(shown.id());
    if (!alarm.occurrence().equals(shown)) {
      throw new InputException(
          "The alarm of "
              + name(shown.id())
              + " has risen again since it was shown, so nothing was acknowledged.");
    }
    return alarm;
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
            old.raised(),
            old.message(),
            user,
            comment));
  }

  void shelve(Alarm.Id id, Optional<Instant> until, String user, Instant now) {
    if (until.isPresent() && !until.get().isAfter(now)) {
      throw new InputException("Shelving must end in the future, not at " + until.get() + ".");
    }
    setShelved(get(id), true, until, user, now);
  }

  void unshelve(Alarm.Id id, String user, Instant now) {
    if (!get(id).shelved()) {
      throw new InputException("The alarm of " + name(id) + " is not shelved.");
    }
    setShelved(get(id), false, Optional.empty(), user, now);
  }

  private void setShelved(
      Alarm old, boolean shelved, Optional<Instant> until, String user, Instant now) {
    put(
        new Alarm(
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
