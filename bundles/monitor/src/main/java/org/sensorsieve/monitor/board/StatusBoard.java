package org.sensorsieve.monitor.board;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.MonitorStatus;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.core.engine.Structure;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.store.JournalStore;
import org.sensorsieve.monitor.store.SavedState;

/**
 * The one place where a monitor's status and alarms change. Each change is written to the journal,
 * then to the saved state, and only then shown. What is shown is read without the lock, and runs
 * out by itself, so a thread or a disk that hangs leaves no stale verdict on show.
 */
public final class StatusBoard {
  private static final long HEARTBEAT = 1_000_000_000L;
  private static final int LONGEST_TEXT = 2000;

  /** The supervisor comes by ten times a second; this allows for a slow disk or a large model. */
  private static final Duration SUPERVISOR_PATIENCE = Duration.ofSeconds(10);

  private static final String UNSUPERVISED =
      "The verdicts are out of date: the monitor's thread does not run. Check the disk and the source, or restart.";

  private final String name;
  private final Time time;
  private final Consumer<MonitorStatus> publisher;
  private final Logbook logbook;
  private final Alarms alarms;
  private final SensorLedger ledger;
  private final Standings standings = new Standings();
  private Situation situation = Situation.of(MonitorState.WAITING, "Starting.");

  private Optional<String> linkFault = Optional.empty();
  private String structureNote;
  private String journaledState = MonitorState.WAITING.label();

  private long publishedAt;
  private volatile long freshUntil;
  private volatile long supervisedAt;
  private volatile Map<String, Assurance> assurances = Map.of();
  private volatile List<AlarmState> shownAlarms;
  private volatile List<Diagnosis.CommonFault> commonFaults = List.of();
  private volatile MonitorStatus status;

  public StatusBoard(
      String name, JournalStore archive, Time time, Consumer<MonitorStatus> publisher) {
    this.name = name;
    this.time = time;
    this.publisher = publisher;
    logbook = new Logbook(name, archive, time);
    alarms = new Alarms(archive.saved().alarms(), time.now());
    ledger = new SensorLedger(archive.saved(), alarms, logbook, time);
    structureNote = archive.saved().structure();
    publishedAt = time.nanos() - HEARTBEAT;
    supervisedAt = time.nanos();
    shownAlarms = listAlarms();
    status = compose();
  }

  /** Never blocks. */
  public MonitorStatus status() {
    MonitorStatus shown = status;
    if (!judging(shown) || (freshUntil - time.nanos() > 0 && !unsupervised())) {
      return shown;
    }
    String reason = unsupervised() ? UNSUPERVISED : "The verdicts are out of date.";
    return new MonitorStatus(
        name,
        MonitorState.WAITING,
        reason,
        shown.lastDiagnosis(),
        shown.sensors().stream().map(sensor -> outdated(sensor, reason)).toList());
  }

  /** Never blocks. */
  public List<AlarmState> alarms() {
    return shownAlarms;
  }

  /** Never blocks. */
  public Map<String, Assurance> assurances() {
    return assurances;
  }

  /** Never blocks. */
  public List<Diagnosis.CommonFault> commonFaults() {
    return commonFaults;
  }

  /** Whether {@link #update} has not been called for too long. */
  public boolean unsupervised() {
    return time.nanos() - supervisedAt > SUPERVISOR_PATIENCE.toNanos();
  }

  /** Lets another thread tell the journal and the sinks that the supervisor hangs. */
  public synchronized void lapse() {
    if (judging(status) && unsupervised()) {
      situation =
          Situation.of(MonitorState.WAITING, UNSUPERVISED)
              .with("", situation.sensors(), situation.outages(), situation.groups());
      show();
    }
  }

  /** Called several times a second; {@code fault} is what is wrong with the link. */
  public synchronized void update(Situation now, Optional<String> fault, boolean dataFlows) {
    supervisedAt = time.nanos();

    boolean changed = !now.equals(situation);
    situation = now;
    linkFault = fault;
    boolean ranOut = standings.follow(now, time.nanos());
    if (changed) {
      ledger.observe(now);
    }
    changed |= (fault.isPresent() || dataFlows) && setLinkAlarm();
    for (AlarmState.Id id : alarms.due(time.now())) {
      alarms.unshelve(id, "", time.now());
      logbook.write(
          id.sensor(), "unshelved", "", "The shelving of " + Alarms.name(id) + " has ended.");
      changed = true;
    }
    if (changed || ranOut) {
      ledger.journal(List.of());
      show();
    } else if (time.nanos() - publishedAt >= HEARTBEAT) {
      logbook.retry(this::saved);
      publish();
    }
  }

  /** Takes the result of a round. */
  public synchronized void diagnosed(RoundResult round) {
    Diagnosis diagnosis = round.diagnosis();
    Optional<String> misfit = diagnosis.misfit();
    boolean evidence = ledger.diagnosed(round, alarms.get(Alarms.LINK).active());
    Standings.Standing group = standings.of(round.group());
    group.misfit = misfit;
    group.settled = round.settled();
    if ((misfit.isPresent() || (round.settled() && standings.misfits().isEmpty()))
        && alarms.set(
            Alarms.MODEL, misfit.isPresent(), misfit.orElse("The model fits again."), time.now())) {
      logbook.write(
          "",
          misfit.isPresent() ? MonitorState.MODEL_NO_LONGER_FITS.label() : "model fits",
          "",
          alarms.get(Alarms.MODEL).message());
    }
    if (round.group().isEmpty()) {
      journal(diagnosis.structure());
    }
    if (evidence || misfit.isPresent()) {
      boolean wasBlind = group.blind();
      group.see();
      if (wasBlind) {
        setLinkAlarm();
      }
    } else {
      Set<String> out = ledger.outOfService();
      group.blindRounds = round.strange() ? 0 : group.blindRounds;
      goBlind(
          round.group(),
          diagnosis.verdicts().stream()
              .filter(verdict -> !out.contains(verdict.sensor()))
              .map(Verdict::reason)
              .findFirst()
              .orElse("All are out of service."));
    }
    group.estimates = Map.copyOf(round.estimates());
    group.lastDiagnosis = diagnosis.end();
    group.slow = round.slow();
    group.fresh |= !round.late();
    prolong(round.group(), round.validity());
    ledger.journal(diagnosis.events());
    assurances = ledger.assurances();
    show();
  }

  /** Takes a window that could not be judged. The last verdicts stand while they are fresh. */
  public synchronized void passedOver(String key, String why) {
    Standings.Standing group = standings.of(key);
    boolean seeing = group.blindness.isEmpty();
    goBlind(key, why);
    if (seeing && !group.blind()) {
      group.blindness = Optional.empty();
    }
    show();
  }

  /** Takes estimates that came after their round. */
  public synchronized void estimated(String group, Map<String, Estimate> virtual) {
    standings.of(group).estimates = Map.copyOf(virtual);
    show();
  }

  /**
   * Keeps a group's verdicts that are still fresh so for longer, while a long round makes progress.
   */
  public synchronized void prolong(String group, Duration validity) {
    long now = time.nanos();
    standings.of(group).freshUntil = now + validity.toNanos();
    freshUntil = standings.freshUntil(now);
  }

  /** For the round on these sensors that begins now. */
  public synchronized Orders takeOrders(List<String> sensors) {
    return ledger.takeOrders(sensors);
  }

  /** The keys of the groups whose model no longer fits. */
  public synchronized Set<String> misfits() {
    return standings.misfits();
  }

  /** The verdicts of the raised flags, stale or not. */
  public synchronized List<Verdict> flags() {
    return ledger.known(Status.FAULTY);
  }

  /** The sensors that were last found suspect. */
  public synchronized List<String> suspects() {
    return ledger.known(Status.SUSPECT).stream().map(Verdict::sensor).toList();
  }

  public synchronized Set<String> outOfService() {
    return ledger.outOfService();
  }

  public synchronized void acknowledge(AlarmState.Id id, String user, String comment) {
    check(id, user);
    checkLength(comment);
    alarms.acknowledge(id, user, comment, time.now());
    note(id.sensor(), "acknowledged", user, commentOn(id, comment));
  }

  /** Acknowledges all or none, and returns those that had been acknowledged before. */
  public synchronized List<AlarmState> acknowledgeShown(
      List<AlarmState.Occurrence> shown, String user, String comment) {
    checkLength(comment);
    shown.forEach(each -> check(each.id(), user));
    List<AlarmState> all = shown.stream().distinct().map(alarms::require).toList();
    for (AlarmState alarm : all) {
      AlarmState.Id id = alarm.id();
      if (!alarm.acknowledged()) {
        alarms.acknowledge(id, user, comment, time.now());
        logbook.write(id.sensor(), "acknowledged", user, commentOn(id, comment));
      } else if (!comment.isBlank()
          && !(user.equals(alarm.user()) && comment.equals(alarm.comment()))) {
        logbook.write(id.sensor(), "commented", user, commentOn(id, comment));
      }
    }
    show();
    return all.stream().filter(AlarmState::acknowledged).toList();
  }

  private static String commentOn(AlarmState.Id id, String comment) {
    return ((id.subject() == AlarmState.Subject.SENSOR
                ? ""
                : "The alarm of " + Alarms.name(id) + ". ")
            + comment)
        .strip();
  }

  public synchronized void shelve(AlarmState.Id id, Optional<Instant> until, String user) {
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

  public synchronized void unshelve(AlarmState.Id id, String user) {
    check(id, user);
    alarms.unshelve(id, user, time.now());
    note(id.sensor(), "unshelved", user, "The alarm of " + Alarms.name(id) + ".");
  }

  /** Out of service, a sensor loses its flag; back in service it is unknown until it is judged. */
  public synchronized void setOutOfService(String sensor, boolean out, String user) {
    check(Alarms.of(sensor), user);
    if (ledger.setOutOfService(sensor, out)) {
      handled(sensor, out ? "out of service" : "in service", user, "");
    }
  }

  /** A replaced sensor loses its flag, and is unknown until it has a new baseline. */
  public synchronized void replace(String sensor, String user) {
    check(Alarms.of(sensor), user);
    ledger.replace(sensor);
    handled(sensor, "replaced", user, "Its new baseline is learnt from the next data.");
  }

  /** Writes an entry that is no change of verdict. */
  public synchronized void note(String sensor, String event, String user, String detail) {
    checkRunning();
    checkLength(user);
    logbook.write(sensor, event, user, detail);
    show();
  }

  /** Refuses a request to a monitor that has stopped. */
  public synchronized void checkRunning() {
    if (status.state() == MonitorState.STOPPED) {
      throw new InputException("The monitor " + name + " has stopped.");
    }
  }

  private void check(AlarmState.Id id, String user) {
    checkRunning();
    checkLength(user);
    if (id.subject() == AlarmState.Subject.SENSOR
        ? !ledger.sensors().contains(id.sensor())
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

  /** An outage that still holds is one again at once. */
  private void handled(String sensor, String event, String user, String detail) {
    logbook.write(sensor, event, user, detail);
    ledger.observe(situation);
    ledger.journal(List.of());
    assurances = ledger.assurances();
    show();
  }

  private void goBlind(String key, String why) {
    Standings.Standing group = standings.of(key);
    boolean several = Set.copyOf(situation.groups().values()).size() > 1;
    group.blindness =
        Optional.of(
            (several ? "In one group, no sensor can be judged. " : "No sensor can be judged. ")
                + why);
    group.blindRounds =
        ledger.excused(key) ? 0 : Math.min(SensorLedger.PATIENCE_ROUNDS, group.blindRounds + 1);
    if (group.blind()) {
      setLinkAlarm();
    }
  }

  private boolean setLinkAlarm() {
    Optional<String> why = linkFault.or(standings::lastingBlindness);
    boolean changed =
        alarms.set(Alarms.LINK, why.isPresent(), why.orElse("Data arrives again."), time.now());
    if (changed) {
      logbook.write(
          "",
          why.isPresent() ? Logbook.LINK_LOST : "link restored",
          "",
          alarms.get(Alarms.LINK).message());
    }
    return changed;
  }

  private void journal(Structure structure) {
    String note = structure.note().orElse("");
    if (!note.equals(structureNote) && !(note.isEmpty() && structure.modes().isEmpty())) {
      structureNote = note;
      logbook.write(
          "",
          "structure",
          "",
          note.isEmpty() ? "The modes are near those of the model again." : note);
    }
  }

  private void show() {
    if (status.state() == MonitorState.STOPPED) {
      return;
    }
    MonitorStatus next = compose();
    MonitorState state = next.state();
    String news = state.label() + (state == MonitorState.MISCONFIGURED ? next.reason() : "");
    if (!news.equals(journaledState) && !situation.passing()) {
      journaledState = news;
      // These two states are in the journal as their alarms.
      if (state != MonitorState.LINK_LOST && state != MonitorState.MODEL_NO_LONGER_FITS) {
        logbook.write("", state.label(), "", next.reason());
      }
    }
    logbook.commit(this::saved);
    shownAlarms = listAlarms();
    commonFaults = ledger.commonFaults();
    status = next;
    publish();
  }

  private SavedState saved() {
    return new SavedState(
        List.copyOf(ledger.sensors()),
        flags(),
        List.copyOf(new TreeSet<>(ledger.outOfService())),
        alarms.changed(),
        ledger.replaced(),
        structureNote);
  }

  private List<AlarmState> listAlarms() {
    return Stream.concat(
            ledger.sensors().stream().map(Alarms::of), Stream.of(Alarms.LINK, Alarms.MODEL))
        .map(alarms::get)
        .toList();
  }

  private void publish() {
    publishedAt = time.nanos();
    publisher.accept(status);
  }

  private MonitorStatus compose() {
    AlarmState misfit = alarms.get(Alarms.MODEL);
    MonitorState state = situation.state();
    String reason = situation.reason();
    boolean judged = state == MonitorState.MONITORING && standings.anyJudged();
    Optional<String> blindness = standings.blindness();
    if (state == MonitorState.MONITORING && !judged && blindness.isPresent()) {
      state =
          standings.lastingBlindness().isPresent() ? MonitorState.LINK_LOST : MonitorState.WAITING;
      reason = blindness.get();
    } else if (judged) {
      state = misfit.active() ? MonitorState.MODEL_NO_LONGER_FITS : MonitorState.MONITORING;
      reason = misfit.active() ? misfit.message() : "Verdicts are up to date.";
    } else if (state == MonitorState.MONITORING) {
      state = MonitorState.WAITING;
    }
    Optional<String> forAll = Optional.of(reason).filter(unused -> !judged);
    return new MonitorStatus(
        name,
        state,
        (reason + " " + situation.remark()).strip(),
        standings.lastDiagnosis(),
        ledger.statuses(
            sensor ->
                forAll.or(
                    () ->
                        situation.outages().containsKey(sensor)
                            ? Optional.empty()
                            : standings.unjudged(
                                situation.groups().get(sensor), situation.reason())),
            judged ? standings.estimates(misfit.active()) : Map.of()));
  }

  private static boolean judging(MonitorStatus shown) {
    return shown.state() == MonitorState.MONITORING
        || shown.state() == MonitorState.MODEL_NO_LONGER_FITS;
  }

  private static SensorStatus outdated(SensorStatus sensor, String reason) {
    Verdict last = sensor.verdict();
    return new SensorStatus(
        sensor.outOfService() ? last : Verdict.unknown(last.sensor(), reason),
        last.status() == Status.UNKNOWN ? sensor.lastKnown() : Optional.of(last),
        sensor.outOfService(),
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }
}
