package org.sensorsieve.monitor.board;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.verdict.Fault;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.api.verdict.SensorStatus;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.AlarmState;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Estimate;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.store.SavedState;

/**
 * What is known of each sensor, and its alarm. The alarm is active while the flag is raised, unless
 * another with the same cause is, and from when the sensor is no longer watched until it is judged
 * again. Not safe for several threads.
 */
final class SensorLedger {
  /** One window without a sensor's data is an incident; so many in a row, and nobody watches it. */
  static final int PATIENCE_ROUNDS = 3;

  private static final String ABSENT = "Stale: its samples did not arrive for part of the window.";

  private final Alarms alarms;
  private final Logbook logbook;
  private final Time time;
  private final Map<String, Account> accounts = new LinkedHashMap<>();
  private final Set<String> outOfService = new TreeSet<>();
  private final Map<String, Instant> replaced = new HashMap<>();
  private final Set<String> handled = new HashSet<>();
  private final Map<String, List<Diagnosis.CommonFault>> commonFaults = new TreeMap<>();
  private Map<String, Outage> outages = Map.of();
  private Map<String, String> groups = Map.of();

  /**
   * Whether verdicts are on show. Otherwise the state speaks for all sensors, in the journal too.
   */
  private boolean shown;

  private static final class Account {
    /** The last verdict that had evidence. */
    @Nullable Verdict known;

    @Nullable Verdict latest;
    @Nullable Assurance assurance;
    Status journaled = Status.OK;

    /** Whether its flag has risen or fallen since the journal was last written. */
    boolean switched;

    /** Whether its flag has risen, and no alarm has told that yet. */
    boolean risen;

    /** The fault of its flag as the journal last told it, and all kinds that it has told of it. */
    @Nullable Fault told;

    final Set<FaultKind> kindsTold = EnumSet.noneOf(FaultKind.class);

    boolean learning;
    int absences;

    void tell(Fault fault) {
      told = fault;
      kindsTold.add(fault.kind());
    }

    /** A kind that comes back is news only with a later onset, or two would fill the journal. */
    boolean isNews(Fault fault) {
      return told == null
          || (fault.kind() != told.kind()
              && (!kindsTold.contains(fault.kind()) || fault.onset().isAfter(told.onset())));
    }

    boolean flagged() {
      return known != null && known.status() == Status.FAULTY;
    }
  }

  SensorLedger(SavedState saved, Alarms alarms, Logbook logbook, Time time) {
    this.alarms = alarms;
    this.logbook = logbook;
    this.time = time;
    saved.sensors().forEach(sensor -> accounts.put(sensor, new Account()));
    outOfService.addAll(saved.outOfService());
    replaced.putAll(saved.replaced());
    for (Verdict flag : saved.flags()) {
      Account account = accounts.computeIfAbsent(flag.sensor(), unused -> new Account());
      account.known = flag;
      flag.fault().ifPresent(account::tell);
      account.journaled = Status.FAULTY;
    }
  }

  Set<String> sensors() {
    return accounts.keySet();
  }

  /** The last verdicts with evidence that have a status, stale or not. */
  List<Verdict> known(Status status) {
    return accounts.values().stream()
        .map(account -> account.known)
        .filter(verdict -> verdict != null && verdict.status() == status)
        .toList();
  }

  /** As the last round of each group found them, without the flags that have fallen since. */
  List<Diagnosis.CommonFault> commonFaults() {
    Set<String> flagged =
        known(Status.FAULTY).stream().map(Verdict::sensor).collect(Collectors.toSet());
    return commonFaults.values().stream()
        .flatMap(List::stream)
        .map(
            fault ->
                new Diagnosis.CommonFault(
                    fault.onset(), fault.sensors().stream().filter(flagged::contains).toList()))
        .filter(fault -> fault.sensors().size() > 1)
        .toList();
  }

  Set<String> outOfService() {
    return Set.copyOf(outOfService);
  }

  Map<String, Instant> replaced() {
    return Map.copyOf(replaced);
  }

  Map<String, Assurance> assurances() {
    Map<String, Assurance> all = new HashMap<>();
    accounts.forEach(
        (sensor, account) -> {
          if (account.assurance != null) {
            all.put(sensor, account.assurance);
          }
        });
    return Collections.unmodifiableMap(all);
  }

  /** From now on a round's verdict on a handled one of these sensors counts again. */
  Orders takeOrders(List<String> sensors) {
    Orders orders =
        new Orders(known(Status.FAULTY), outOfService(), Set.copyOf(handled), replaced());
    sensors.forEach(handled::remove);
    return orders;
  }

  /**
   * Whether no verdict on a group can be expected: all are out of service, or some learn a new
   * baseline.
   */
  boolean excused(String group) {
    List<String> members =
        accounts.keySet().stream().filter(sensor -> group.equals(groups.get(sensor))).toList();
    return outOfService.containsAll(members)
        || members.stream().map(accounts::get).anyMatch(account -> account.learning);
  }

  /** Follows the source's sensors and their outages. */
  void observe(Situation situation) {
    if (!situation.sensors().isEmpty()) {
      list(situation.sensors());
    }
    outages = situation.outages();
    groups = situation.groups();
    commonFaults.keySet().retainAll(Set.copyOf(groups.values()));
    shown = situation.state() == MonitorState.MONITORING;
    outages.forEach(
        (sensor, outage) -> {
          Account account = accounts.get(sensor);
          if (account != null
              && outage.kind() == Outage.Kind.FAILED
              && !outOfService.contains(sensor)) {
            learn(account, failure(sensor, outage));
            if (account.risen) {
              raise(List.of(sensor), "");
            }
          }
        });
  }

  /**
   * Takes a round, and tells whether it has evidence on any sensor.
   *
   * @param linkDown whether the link's alarm answers for the absent ones
   */
  boolean diagnosed(RoundResult round, boolean linkDown) {
    accounts.forEach(
        (sensor, account) ->
            account.latest =
                round.group().equals(groups.getOrDefault(sensor, round.group()))
                    ? null
                    : account.latest);
    boolean evidence = false;
    List<Verdict> verdicts = round.diagnosis().verdicts();
    for (int s = 0; s < verdicts.size(); s++) {
      String sensor = verdicts.get(s).sensor();
      Account account = accounts.get(sensor);
      // A round that was under way when someone handled a sensor is about the sensor as it was.
      if (account == null || outOfService.contains(sensor) || handled.contains(sensor)) {
        continue;
      }
      boolean absent = round.absent().contains(sensor);
      Verdict verdict = absent ? Verdict.unknown(sensor, ABSENT) : verdicts.get(s);
      account.latest = verdict;
      account.absences = absent && !linkDown ? Math.min(PATIENCE_ROUNDS, account.absences + 1) : 0;
      if (verdict.status() != Status.UNKNOWN && !has(sensor, Outage.Kind.FAILED)) {
        evidence = true;
        account.assurance = round.diagnosis().assurances().get(s);
        account.learning = false;
        learn(account, verdict);
      }
    }
    commonFaults.put(round.group(), round.diagnosis().events());
    raise(round.group(), round.diagnosis().events());
    accounts.forEach(this::releaseIfUnmodelled);
    return evidence;
  }

  /**
   * Raises the alarms of a group's flags: one for all that have one cause, and else one for each.
   */
  private void raise(String group, List<Diagnosis.CommonFault> events) {
    Map<String, Account> left = new LinkedHashMap<>(accounts);
    left.values().removeIf(account -> !account.flagged());
    for (Diagnosis.CommonFault event : events) {
      List<String> members = event.sensors().stream().filter(left::containsKey).toList();
      if (members.size() > 1) {
        raise(
            members,
            members.size() + " sensors have one fault: " + SensorNames.some(members) + ". ");
        members.forEach(left::remove);
      }
    }
    left.keySet().stream()
        .filter(sensor -> group.equals(groups.getOrDefault(sensor, group)))
        .forEach(sensor -> raise(List.of(sensor), ""));
  }

  /** A flag that has just risen needs acknowledging, even if its cause has an alarm already. */
  private void raise(List<String> sensors, String preface) {
    List<Account> flags = sensors.stream().map(accounts::get).toList();
    Optional<String> active =
        sensors.stream().filter(s -> alarms.get(Alarms.of(s)).active()).findFirst();
    if (active.isEmpty() || flags.stream().anyMatch(account -> account.risen)) {
      String lead = active.orElse(sensors.get(0));
      Verdict flag = Objects.requireNonNull(flags.get(sensors.indexOf(lead)).known);
      alarms.announce(Alarms.of(lead), true, preface + VerdictChanges.evidence(flag), time.now());
    }
    flags.forEach(account -> account.risen = false);
  }

  /** Raises the alarms of those that are no longer watched, and journals what has changed. */
  void journal(List<Diagnosis.CommonFault> events) {
    List<Verdict> changed = new ArrayList<>();
    List<Verdict> lost = new ArrayList<>();
    accounts.forEach(
        (sensor, account) -> {
          // A flag may rise or fall in a window that is judged after its sensor has fallen silent.
          Verdict verdict = account.switched ? account.known : judged(sensor, account);
          if (verdict != null && !outOfService.contains(sensor)) {
            if (account.switched || (shown && verdict.status() != account.journaled)) {
              account.journaled = verdict.status();
              changed.add(verdict);
            }
            Verdict now = Objects.requireNonNullElse(judged(sensor, account), verdict);
            if (unwatched(sensor, account)
                && alarms.set(
                    Alarms.of(sensor), true, "Not watched. " + now.reason(), time.now())) {
              lost.add(now);
            }
          }
          account.switched = false;
        });
    VerdictChanges.lines(changed, events).forEach(logbook::write);
    VerdictChanges.alike("not watched", lost).forEach(logbook::write);
  }

  /** Tells whether that is a change. */
  boolean setOutOfService(String sensor, boolean out) {
    boolean change = out ? outOfService.add(sensor) : outOfService.remove(sensor);
    if (change) {
      boolean learning = Objects.requireNonNull(accounts.get(sensor)).learning;
      renew(sensor, "Out of service.").learning = learning && !out;
    }
    return change;
  }

  void replace(String sensor) {
    // Each replacement must differ from the last, or a pipeline would take it for done.
    replaced.merge(sensor, time.now(), (last, now) -> now.isAfter(last) ? now : last.plusMillis(1));
    renew(sensor, "Replaced or recalibrated.").learning = true;
  }

  /**
   * The sensors as they are shown.
   *
   * @param unjudged by sensor, why it has no fresh verdict
   */
  List<SensorStatus> statuses(
      Function<String, Optional<String>> unjudged, Map<String, Estimate> estimates) {
    List<SensorStatus> list = new ArrayList<>();
    accounts.forEach(
        (sensor, account) -> {
          boolean out = outOfService.contains(sensor);
          Optional<String> why = unjudged.apply(sensor);
          Verdict verdict =
              why.isEmpty() ? judged(sensor, account) : Verdict.unknown(sensor, why.get());
          if (out || verdict == null) {
            verdict = Verdict.unknown(sensor, out ? "Out of service." : "Not judged yet.");
          }
          Optional<Estimate> estimate =
              Optional.ofNullable(estimates.get(sensor))
                  .filter(found -> Double.isFinite(last(found)));
          list.add(
              new SensorStatus(
                  verdict,
                  Optional.ofNullable(verdict.status() == Status.UNKNOWN ? account.known : null),
                  out,
                  estimate.stream().mapToDouble(SensorLedger::last).findAny(),
                  estimate.stream().mapToDouble(Estimate::uncertainty).findAny()));
        });
    return list;
  }

  private static double last(Estimate estimate) {
    return estimate.signal().value(0, estimate.signal().length() - 1);
  }

  /** A sensor that is no longer named stays listed while its flag is raised. */
  private void list(List<String> named) {
    Map<String, Account> kept = new LinkedHashMap<>();
    named.forEach(sensor -> kept.put(sensor, accounts.getOrDefault(sensor, new Account())));
    accounts.entrySet().stream()
        .filter(entry -> entry.getValue().flagged())
        .forEach(entry -> kept.put(entry.getKey(), entry.getValue()));
    if (!List.copyOf(kept.keySet()).equals(List.copyOf(accounts.keySet()))) {
      accounts.clear();
      accounts.putAll(kept);
      alarms.retain(kept.keySet());
      logbook.touch();
    }
  }

  private void learn(Account account, Verdict verdict) {
    boolean wasFlagged = account.flagged();
    account.known = verdict;
    AlarmState.Id alarm = Alarms.of(verdict.sensor());
    if (account.flagged() && !wasFlagged) {
      account.risen = true;
    } else if (!account.flagged() && !unwatched(verdict.sensor(), account)) {
      account.switched |= alarms.set(alarm, false, VerdictChanges.evidence(verdict), time.now());
    }
    account.switched |= account.flagged() != wasFlagged;
    if (!account.flagged()) {
      account.told = null;
      account.kindsTold.clear();
    } else {
      verdict.fault().filter(account::isNews).ifPresent(fault -> tell(account, verdict, fault));
    }
  }

  /** The first kind is in the entry on the flag. A shared alarm keeps the words on its group. */
  private void tell(Account account, Verdict flag, Fault fault) {
    String sensor = flag.sensor();
    if (account.told != null) {
      logbook.write(
          sensor,
          "kind changed",
          "",
          "From %s to %s, since %s. %s"
              .formatted(
                  account.told.kind().label(), fault.kind().label(), fault.onset(), flag.reason()));
      if (commonFaults().stream().noneMatch(common -> common.sensors().contains(sensor))) {
        alarms.reword(Alarms.of(sensor), VerdictChanges.evidence(flag), time.now());
      }
    }
    account.tell(fault);
  }

  /**
   * No round will judge a tag that is not in the model, so what its silence raised ends with it.
   */
  private void releaseIfUnmodelled(String sensor, Account account) {
    Outage outage = outages.get(sensor);
    if (outage == null
        || outage.kind() != Outage.Kind.UNMODELLED
        || (account.flagged() && !isFailure(account.known))) {
      return;
    }
    if (alarms.set(Alarms.of(sensor), false, outage.reason(), time.now())) {
      account.known = null;
      account.journaled = Status.UNKNOWN;
      logbook.write(sensor, Status.UNKNOWN.label(), "", outage.reason());
    }
  }

  private Account renew(String sensor, String why) {
    Account fresh = new Account();
    fresh.journaled = Status.UNKNOWN;
    accounts.put(sensor, fresh);
    handled.add(sensor);
    alarms.set(Alarms.of(sensor), false, why, time.now());
    return fresh;
  }

  /** What the last round says of a sensor, unless that sensor has dropped out since. */
  private @Nullable Verdict judged(String sensor, Account account) {
    Outage outage = outages.get(sensor);
    if (outage == null) {
      return account.latest;
    }
    return outage.kind() == Outage.Kind.FAILED && account.flagged()
        ? account.known
        : Verdict.unknown(sensor, outage.reason());
  }

  private boolean unwatched(String sensor, Account account) {
    return has(sensor, Outage.Kind.UNWATCHED)
        || (account.absences >= PATIENCE_ROUNDS && !has(sensor, Outage.Kind.UNMODELLED));
  }

  private boolean has(String sensor, Outage.Kind kind) {
    Outage outage = outages.get(sensor);
    return outage != null && outage.kind() == kind;
  }

  private static Verdict failure(String sensor, Outage outage) {
    return new Verdict(
        sensor,
        Status.FAULTY,
        1,
        Optional.of(new Fault(FaultKind.DROPOUT, 1, outage.since())),
        outage.reason());
  }

  /** A pipeline never finds a dropout of all samples: without any, it has no verdict. */
  private static boolean isFailure(@Nullable Verdict flag) {
    return flag != null
        && flag.fault()
            .filter(fault -> fault.kind() == FaultKind.DROPOUT && fault.size() == 1)
            .isPresent();
  }
}
