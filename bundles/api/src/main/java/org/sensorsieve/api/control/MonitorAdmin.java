package org.sensorsieve.api.control;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.sensorsieve.api.verdict.Monitor;

/**
 * One monitor as an operator sees and commands it. The service has the monitor's name in the
 * property {@value Monitor#NAME}. Any thread may call it.
 *
 * <p>Each command names the user who gives it, for the journal. Whether that user may do so is for
 * the host to check. A command that cannot be carried out throws {@link RefusedException}.
 */
@ProviderType
public interface MonitorAdmin extends Monitor {
  /** The monitor's name. */
  String name();

  /** Whether it waits to take over from another container, and judges nothing meanwhile. */
  boolean standby();

  /** Every sensor's present verdict with what it is worth, in the order of the status. */
  List<Assessment> assessments();

  /** One sensor's signal and history. May take as long as a group test. */
  Evidence evidence(String sensor);

  /** The structure's modes of vibration over time. */
  List<Mode> modes();

  /** Every alarm, whether or not it is active. */
  List<Alarm> alarms();

  /** Sentences on what the integrator should put right. */
  List<String> warnings();

  /** Counts since the monitor started, by names such as {@code samples_lost}. */
  Map<String, Long> counters();

  /** The newest entries of the journal, newest first. */
  List<JournalEntry> journal(int most);

  /** The newest entries about one sensor, newest first. */
  List<JournalEntry> journal(String sensor, int most);

  /** The stored versions of the model. */
  List<ModelVersion> models();

  /** The progress of {@link #retrain} or {@link #acceptAsNormal}, while one is under way. */
  Optional<String> retraining();

  /** Acknowledges the alarm with this {@linkplain Alarm#id() id}. The comment may be empty. */
  void acknowledge(String alarm, String comment, String user);

  /** Shelves an alarm until a time, or without one until it next clears. */
  void shelve(String alarm, Optional<Instant> until, String user);

  /** Ends an alarm's shelving. */
  void unshelve(String alarm, String user);

  /** Takes a sensor out of service, or puts it back. */
  void setOutOfService(String sensor, boolean out, String user);

  /** Says that a sensor was replaced or recalibrated: its flag falls, and a baseline is learnt. */
  void replaced(String sensor, String user);

  /** Starts to collect data for a new version of the model, which must then be activated. */
  void retrain(String user);

  /** Starts to add the present condition to the model, as a version that activates itself. */
  void acceptAsNormal(String user);

  /** Judges with another version of the model from now on. */
  void activate(int version, String user);
}
