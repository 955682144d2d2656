package org.sensorsieve.monitor.admin;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sensorsieve.api.control.Alarm;
import org.sensorsieve.api.control.Assessment;
import org.sensorsieve.api.control.Evidence;
import org.sensorsieve.api.control.JournalEntry;
import org.sensorsieve.api.control.Mode;
import org.sensorsieve.api.control.ModelVersion;
import org.sensorsieve.api.control.MonitorAdmin;
import org.sensorsieve.api.control.RefusedException;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Assurance;

/** What our own page may ask of a monitor, in the types of the public API. It has no state. */
public final class AdminView implements MonitorAdmin {
  private final MonitorControl control;

  public AdminView(MonitorControl control) {
    this.control = control;
  }

  @Override
  public String name() {
    return control.name();
  }

  @Override
  public MonitorStatus status() {
    return control.status();
  }

  @Override
  public boolean standby() {
    return control.standby();
  }

  @Override
  public List<Assessment> assessments() {
    // In this order, as the assurances of a round are in place before its status.
    MonitorStatus status = control.status();
    Map<String, Assurance> assurances = control.assurances();
    return status.sensors().stream()
        .map(sensor -> ApiViews.assessment(sensor, assurances.get(sensor.verdict().sensor())))
        .toList();
  }

  @Override
  public Evidence evidence(String sensor) {
    return ApiViews.evidence(ask(() -> control.detail(sensor)));
  }

  @Override
  public List<Mode> modes() {
    return control.structure().modes().stream().map(ApiViews::mode).toList();
  }

  @Override
  public List<Alarm> alarms() {
    return control.alarms().stream().map(ApiViews::alarm).toList();
  }

  @Override
  public List<String> warnings() {
    return control.warnings();
  }

  @Override
  public Map<String, Long> counters() {
    return control.counters();
  }

  @Override
  public List<JournalEntry> journal(int most) {
    return ask(() -> control.journal(Math.max(0, most))).stream().map(ApiViews::entry).toList();
  }

  @Override
  public List<JournalEntry> journal(String sensor, int most) {
    return ask(() -> control.journal(sensor, Math.max(0, most))).stream()
        .map(ApiViews::entry)
        .toList();
  }

  @Override
  public List<ModelVersion> models() {
    return control.models().stream().map(ApiViews::version).toList();
  }

  @Override
  public Optional<String> retraining() {
    return control.retraining();
  }

  @Override
  public void acknowledge(String alarm, String comment, String user) {
    command(user, () -> control.acknowledge(id(alarm), user, comment));
  }

  @Override
  public void shelve(String alarm, Optional<Instant> until, String user) {
    command(user, () -> control.shelve(id(alarm), until, user));
  }

  @Override
  public void unshelve(String alarm, String user) {
    command(user, () -> control.unshelve(id(alarm), user));
  }

  @Override
  public void setOutOfService(String sensor, boolean out, String user) {
    command(user, () -> control.setOutOfService(sensor, out, user));
  }

  @Override
  public void replaced(String sensor, String user) {
    command(user, () -> control.replaced(sensor, user));
  }

  @Override
  public void retrain(String user) {
    command(user, () -> control.retrain(user));
  }

  @Override
  public void acceptAsNormal(String user) {
    command(user, () -> control.acceptAsNormal(user));
  }

  @Override
  public void activate(int version, String user) {
    command(user, () -> control.activate(version, user));
  }

  private org.sensorsieve.core.control.AlarmState.Id id(String alarm) {
    return control.alarms().stream()
        .filter(known -> ApiViews.alarm(known).id().equals(alarm))
        .map(known -> known.id())
        .findAny()
        .orElseThrow(
            () ->
                new RefusedException(
                    "The monitor %s has no alarm \"%s\".".formatted(name(), alarm)));
  }

  private static void command(String user, Runnable work) {
    if (user.isBlank()) {
      throw new RefusedException("A command must name its user, for the journal.");
    }
    try {
      work.run();
    } catch (InputException e) {
      throw refused(e);
    }
  }

  private static <T> T ask(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw refused(e);
    }
  }

  private static RefusedException refused(InputException cause) {
    return new RefusedException(String.valueOf(cause.getMessage()));
  }
}
