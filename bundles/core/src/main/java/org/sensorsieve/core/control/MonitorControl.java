package org.sensorsieve.core.control;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.sensorsieve.api.verdict.Monitor;
import org.sensorsieve.core.engine.Assurance;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport;

/**
 * What the operator page, the shell and the OPC UA server see of a monitor and may ask of it. It is
 * registered with the {@link Monitor} service. A refused request throws {@code InputException}.
 */
public interface MonitorControl extends Monitor {
  String name();

  /** Whether it waits to take over from another container that has its folder. */
  default boolean standby() {
    return false;
  }

  /** The keys of the monitor's configuration that start with a prefix, without it. */
  Map<String, String> settings(String prefix);

  /** One alarm for each sensor, one for the link and one for the model. */
  List<AlarmState> alarms();

  void acknowledge(AlarmState.Id alarm, String user, String comment);

  /**
   * Acknowledges the alarms that a user was shown, or none if one of them has risen again since.
   *
   * @return those that had been acknowledged before; the journal keeps the comment on them too
   */
  List<AlarmState> acknowledgeShown(List<AlarmState.Occurrence> shown, String user, String comment);

  /** The raised flags that have one cause. Never blocks. */
  List<Diagnosis.CommonFault> commonFaults();

  /** Shelves an alarm until the given time, or until it next clears if none is given. */
  void shelve(AlarmState.Id alarm, Optional<Instant> until, String user);

  void unshelve(AlarmState.Id alarm, String user);

  void setOutOfService(String sensor, boolean out, String user);

  /**
   * Says that a sensor was replaced or recalibrated. Its flag falls, and it is unknown while its
   * new baseline is learnt. Its history is kept. One that the active model lacks returns to
   * service, and its group is trained anew with it, as a version that is activated.
   */
  void replaced(String sensor, String user);

  /**
   * Says that the present condition is normal too. Data is collected and joins the active model as
   * a new version, which is activated. {@link #retraining} tells the progress; if the data is
   * refused, the warnings and the journal say why.
   */
  void acceptAsNormal(String user);

  /** Starts to collect data for a new version of the model, which must then be activated. */
  void retrain(String user);

  /** What retraining or {@link #acceptAsNormal} is doing, if one is under way. */
  Optional<String> retraining();

  /** The training that a user has asked for, or for some hours how the last one ended. */
  Optional<Training> training();

  /** Gives up the training that began at a time, with its data. Refused if it has had a result. */
  void cancelTraining(Instant began, String user);

  List<StoredVersion> models();

  /** The newest version, if it has never been active. */
  OptionalInt waitingVersion();

  void activate(int version, String user);

  /** The report of the active model, with the entries of all its groups. */
  Optional<TrainingReport> report();

  /** The active model. */
  default Optional<Model> model() {
    return Optional.empty();
  }

  /** Starts to write live data to a new CSV file. */
  void record(Path file, Duration length, String user);

  /** The newest entries of the journal, newest first. */
  List<JournalRecord> journal(int most);

  /** The newest entries about one sensor, newest first, with those of groups that it was in. */
  List<JournalRecord> journal(String sensor, int most);

  /**
   * By sensor, what the last round that judged it established; a sensor that none has judged is not
   * in it. They change before the status of that round is published. Never blocks.
   */
  Map<String, Assurance> assurances();

  /** The share by which a gain may be off without a flag. Never blocks. */
  double gainTolerance();

  /** How the structure stands against the model, and how its modes have moved. */
  StructureHistory structure();

  /** The evidence on one sensor. May take as long as a group test. */
  SensorDetail detail(String sensor);

  /** What the integrator should put right. */
  List<String> warnings();

  /** Adds to the warnings for a minute, in place of the last one on the same topic. */
  void warn(String topic, String message);

  /** Takes back the warning on a topic, if there is one. */
  void withdraw(String topic);

  /** Counts since the monitor started, by names such as {@code windows_skipped}. */
  Map<String, Long> counters();
}
