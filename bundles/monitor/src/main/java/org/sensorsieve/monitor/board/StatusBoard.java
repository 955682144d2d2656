package org.sensorsieve.monitor.board;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Alarm;
import org.sensorsieve.core.control.JournalEntry;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.store.Archive;
import org.sensorsieve.monitor.store.SavedState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one place where a monitor's status and alarms change. Each change is written to the journal,
 * then to the saved state, and only then shown. A verdict is shown only while it is fresh.
 */
public final class StatusBoard {
  private static final Logger LOG = LoggerFactory.getLogger(StatusBoard.class);
  private static final long HEARTBEAT = 1_000_000_000L;
  private static final long RETRY = 5 * HEARTBEAT;
  private static final int LONGEST_TEXT = 2000;

  private final String name;
  private final Archive archive;
  private final Time time;
  private final Consumer<MonitorStatus> publisher;
  private final Alarms alarms;
  private final Set<String> outOfService = new TreeSet<>();

  /** The last verdict of each sensor that had evidence. */
  private final Map<String, Verdict> known = new HashMap<>();

  private final Map<String, Verdict> latest = new HashMap<>();
  private final Map<String, Status> journaled = new HashMap<>();
  private Map<String, Estimate> estimates = Map.of();
  private List<String> sensors;
  private Situation situation = Situation.of(MonitorState.WAITING, "Starting.");
  private Optional<Instant> lastDiagnosis = Optional.empty();
  private boolean fresh;
  private long freshUntil;
  private boolean unsaved;
  private long retryAt;
  private long publishedAt;
  private volatile MonitorStatus status;

  public StatusBoard(String name, Archive archive, Time time, Consumer<MonitorStatus> publisher) {
    this.name = name;
    this.archive = archive;
    this.time = time;
    this.publisher = publisher;
    SavedState saved = archive.saved();
    sensors = saved.sensors();
    alarms = new Alarms(saved.alarms(), time.now());
    outOfService.addAll(saved.outOfService());
    for (Verdict flag : saved.flags()) {
      known.put(flag.sensor(), flag);
      journaled.put(flag.sensor(), Status.FAULTY);
    }
    publishedAt = time.nanos() - HEARTBEAT;
    status = compose();
  }

  public MonitorStatus status() {
    return status;
  }

  /** Called several times a second; {@code linkFault} is why the link's alarm is active. */
  public synchronized void update(Situation now, Optional<String> linkFault, boolean dataFlows) {
    boolean wasFresh = fresh;
    boolean changed = !now.equals(situation);
    situation = now;
    fresh &= now.state() == MonitorState.MONITORING && freshUntil - time.nanos() > 0;
    if (!now.sensors().isEmpty() && !now.sensors().equals(sensors)) {
      adopt(now.sensors());
    }
    if ((linkFault.isPresent() || dataFlows)
        && alarms.set(
            Alarms.LINK,
            linkFault.isPresent(),
            linkFault.orElse("Data arrives again."),
            time.now())) {
      write(
          "",
          linkFault.isPresent() ? "link lost" : "link restored",
          "",
          alarms.get(Alarms.LINK).message());
      changed = true;
    }
    for (Alarm.Id id : alarms.due(time.now())) {
      alarms.unshelve(id, "", time.now());
      write(id.sensor(), "unshelved", "", "The shelving of " + Alarms.name(id) + " has ended.");
      changed = true;
    }
    if (changed || fresh != wasFresh) {
      journalVerdicts(Set.of(), List.of());
      show();
    } else if (time.nanos() - publishedAt >= HEARTBEAT) {
      if (time.nanos() - retryAt >= 0 && (unsaved || archive.trouble().isPresent())) {
        save();
      }
      publish();
    }
  }

  /**
   * Takes the result of a round.
   *
   * @param settled whether the pipeline has seen enough rounds to know that the model fits
   */
  public synchronized void diagnosed(
      Diagnosis diagnosis, Map<String, Estimate> virtual, boolean settled, Duration validity) {
    Set<String> switched = new HashSet<>();
    latest.clear();
    for (Verdict verdict : diagnosis.verdicts()) {
      latest.put(verdict.sensor(), verdict);
      if (verdict.status() != Status.UNKNOWN && !outOfService.contains(verdict.sensor())) {
        known.put(verdict.sensor(), verdict);
        boolean faulty = verdict.status() == Status.FAULTY;
        if (alarms.set(
            Alarms.of(verdict.sensor()), faulty, Changes.evidence(verdict), time.now())) {
          switched.add(verdict.sensor());
        }
      }
    }
    Optional<String> misfit = diagnosis.misfit();
    if ((misfit.isPresent() || settled)
        && alarms.set(
            Alarms.MODEL, misfit.isPresent(), misfit.orElse("The model fits again."), time.now())) {
      write(
          "",
          misfit.isPresent() ? MonitorState.MODEL_NO_LONGER_FITS.label() : "model fits",
          "",
          alarms.get(Alarms.MODEL).message());
    }
    estimates = Map.copyOf(virtual);
    lastDiagnosis = Optional.of(diagnosis.end());
    fresh = true;
    prolong(validity);
    journalVerdicts(switched, diagnosis.events());
    show();
  }

  /** Keeps a verdict that is still fresh so for longer, while a long round makes progress. */
  public synchronized void prolong(Duration validity) {
    freshUntil = time.nanos() + validity.toNanos();
  }

  /** The verdicts of the raised flags, stale or not. */
  public synchronized List<Verdict> flags() {
    return sensors.stream()
        .map(known::get)
        .filter(v -> v != null && v.status() == Status.FAULTY)
        .toList();
  }

  /** The sensors that were last found suspect. */
  public synchronized List<String> suspects() {
    return known.values().stream()
        .filter(v -> v.status() == Status.SUSPECT)
        .map(Verdict::sensor)
        .toList();
  }

  public synchronized Set<String> outOfService() {
    return Set.copyOf(outOfService);
  }

  public synchronized List<Alarm> alarms() {
    return Stream.concat(sensors.stream().map(Alarms::of), Stream.of(Alarms.LINK, Alarms.MODEL))
        .map(alarms::get)
        .toList();
  }

  public synchronized List<JournalEntry> journal(int most) {
    return archive.newest(most);
  }

  public synchronized void acknowledge(Alarm.Id id, String user, String comment) {
    check(id, user);
    checkLength(comment);
    alarms.acknowledge(id, user, comment, time.now());
    String about =
        id.subject() == Alarm.Subject.SENSOR ? "" : "The alarm of " + Alarms.name(id) + ". ";
    note(id.sensor(), "acknowledged", user, (about + comment).strip());
  }

  public synchronized void shelve(Alarm.Id id, Optional<Instant> until, String user) {
    check(id, user);
    alarms.shelve(id, until, user, time.now());
    note(
        id.sensor(),
        "shelved",
        user,
        "The alarm of "
            + Alarms.name(id)
            + ", until "
            + until.map(Instant::toString).orElse("it clears")
            + ".");
  }

  public synchronized void unshelve(Alarm.Id id, String user) {
    check(id, user);
    alarms.unshelve(id, user, time.now());
    note(id.sensor(), "unshelved", user, "The alarm of " + Alarms.name(id) + ".");
  }

  /** Out of service, a sensor loses its flag; back in service it is unknown until it is judged. */
  public synchronized void setOutOfService(String sensor, boolean out, String user) {
    check(Alarms.of(sensor), user);
    if (out ? outOfService.add(sensor) : outOfService.remove(sensor)) {
      known.remove(sensor);
      latest.remove(sensor);
      journaled.put(sensor, Status.UNKNOWN);
      alarms.set(Alarms.of(sensor), false, "Out of service.", time.now());
      note(sensor, out ? "out of service" : "in service", user, "");
    }
  }

  /** Writes an entry that is no change of verdict. */
  public synchronized void note(String sensor, String event, String user, String detail) {
    checkRunning();
    write(sensor, event, user, detail);
    show();
  }

  /** Refuses a request to a monitor that has stopped. */
  public synchronized void checkRunning() {
    if (status.state() == MonitorState.STOPPED) {
      throw new InputException("The monitor " + name + " has stopped.");
    }
  }

  private void check(Alarm.Id id, String user) {
    checkRunning();
    checkLength(user);
    if (id.subject() == Alarm.Subject.SENSOR
        ? !sensors.contains(id.sensor())
        : !id.sensor().isEmpty()) {
      throw new InputException("The monitor " + name + " has no sensor \"" + id.sensor() + "\".");
    }
  }

  private static void checkLength(String text) {
    if (text.length() > LONGEST_TEXT) {
      throw new InputException(
          "The text has " + text.length() + " characters; the most is " + LONGEST_TEXT + ".");
    }
  }

  /** A sensor that is no longer named stays listed while its flag is raised. */
  private void adopt(List<String> named) {
    Set<String> kept = new LinkedHashSet<>(named);
    flags().forEach(flag -> kept.add(flag.sensor()));
    if (!List.copyOf(kept).equals(sensors)) {
      sensors = List.copyOf(kept);
      known.keySet().retainAll(kept);
      journaled.keySet().retainAll(kept);
      alarms.retain(kept);
      unsaved = true;
    }
  }

  /** What the last round says of a sensor, unless that sensor has dropped out since. */
  private @Nullable Verdict judged(String sensor) {
    String why = situation.unjudged().get(sensor);
    return why == null ? latest.get(sensor) : Verdict.unknown(sensor, why);
  }

  private void journalVerdicts(Set<String> switched, List<Diagnosis.CommonFault> events) {
    List<Verdict> changed = new ArrayList<>();
    for (String sensor : sensors) {
      // A flag may rise or fall in a window that is judged after its sensor has fallen silent.
      boolean flag = switched.contains(sensor);
      Verdict verdict = flag ? known.get(sensor) : judged(sensor);
      if (verdict != null
          && !outOfService.contains(sensor)
          && (flag || verdict.status() != journaled.getOrDefault(sensor, Status.OK))) {
        journaled.put(sensor, verdict.status());
        changed.add(verdict);
      }
    }
    Changes.lines(changed, events)
        .forEach(line -> write(line.sensor(), line.event(), "", line.detail()));
  }

  private void write(String sensor, String event, String user, String detail) {
    archive.add(time.now(), sensor, event, user, detail);
    unsaved = true;
    String line =
        (name
            + (sensor.isEmpty() ? "" : "/" + sensor)
            + ": "
            + event
            + (user.isEmpty() ? "" : " by " + user)
            + ". "
            + detail);
    LOG.info("{}", line.replaceAll("\\p{Cntrl}", " ").strip());
  }

  private void show() {
    if (status.state() == MonitorState.STOPPED) {
      return;
    }
    MonitorStatus next = compose();
    boolean news =
        next.state() != status.state()
            || (next.state() == MonitorState.MISCONFIGURED
                && !next.reason().equals(status.reason()));
    // These two states are in the journal as their alarms.
    if (news
        && next.state() != MonitorState.LINK_LOST
        && next.state() != MonitorState.MODEL_NO_LONGER_FITS) {
      write("", next.state().label(), "", next.reason());
    }
    if (unsaved) {
      save();
    }
    status = next;
    publish();
  }

  private void save() {
    unsaved =
        !archive.commit(
            new SavedState(sensors, flags(), List.copyOf(outOfService), alarms.changed()));
    retryAt = time.nanos() + RETRY;
  }

  private void publish() {
    publishedAt = time.nanos();
    publisher.accept(status);
  }

  private MonitorStatus compose() {
    boolean able = situation.state() == MonitorState.MONITORING;
    boolean judging = able && fresh;
    Alarm misfit = alarms.get(Alarms.MODEL);
    MonitorState state = able ? MonitorState.WAITING : situation.state();
    String reason = situation.reason();
    if (judging) {
      state = misfit.active() ? MonitorState.MODEL_NO_LONGER_FITS : MonitorState.MONITORING;
      reason = misfit.active() ? misfit.message() : "Verdicts are up to date.";
    }
    List<SensorStatus> list = new ArrayList<>();
    for (String sensor : sensors) {
      boolean out = outOfService.contains(sensor);
      Verdict verdict = judging ? judged(sensor) : Verdict.unknown(sensor, reason);
      if (out || verdict == null) {
        verdict = Verdict.unknown(sensor, out ? "Out of service." : "Not judged yet.");
      } else if (judging && misfit.active() && verdict.status() == Status.OK) {
        verdict = Verdict.unknown(sensor, reason);
      }
      Estimate estimate = judging && !misfit.active() ? estimates.get(sensor) : null;
      double value =
          estimate == null
              ? Double.NaN
              : estimate.signal().value(0, estimate.signal().length() - 1);
      boolean estimated = estimate != null && Double.isFinite(value);
      list.add(
          new SensorStatus(
              verdict,
              Optional.ofNullable(verdict.status() == Status.UNKNOWN ? known.get(sensor) : null),
              out,
              estimated ? OptionalDouble.of(value) : OptionalDouble.empty(),
              estimate != null && estimated
                  ? OptionalDouble.of(estimate.uncertainty())
                  : OptionalDouble.empty()));
    }
    return new MonitorStatus(
        name, state, (reason + " " + situation.remark()).strip(), lastDiagnosis, list);
  }
}
