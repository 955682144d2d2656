package org.sensorsieve.monitor.board;

import java.util.function.Supplier;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.store.JournalStore;
import org.sensorsieve.monitor.store.SavedState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a monitor's entries to its journal and to the log. Not safe for several threads. */
final class Logbook {
  /** The one event that is about the installation and not about the plant, and so is a warning. */
  static final String LINK_LOST = "link lost";

  private static final Logger LOG = LoggerFactory.getLogger(Logbook.class);
  private static final long RETRY = 5_000_000_000L;

  private final String monitor;
  private final JournalStore archive;
  private final Time time;
  private boolean unsaved;
  private long retryAt;

  Logbook(String monitor, JournalStore archive, Time time) {
    this.monitor = monitor;
    this.archive = archive;
    this.time = time;
  }

  void write(String sensor, String event, String user, String detail) {
    archive.add(time.now(), sensor, event, user, detail);
    log(sensor, event, user, detail);
  }

  void write(VerdictChanges.Line line) {
    if (line.sensors().size() == 1) {
      write(line.sensors().get(0), line.event(), "", line.detail());
    } else {
      archive.addGroup(time.now(), line.sensors(), line.event(), line.detail());
      log("", line.event(), "", line.detail());
    }
  }

  /** The saved state has changed without an entry. */
  void touch() {
    unsaved = true;
  }

  /** Forces the entries and the state to disk, if any is new. */
  void commit(Supplier<SavedState> state) {
    if (unsaved) {
      unsaved = !archive.commit(state.get());
      retryAt = time.nanos() + RETRY;
    }
  }

  /** Now and then tries again after trouble with the disk. */
  void retry(Supplier<SavedState> state) {
    if (time.nanos() - retryAt >= 0) {
      unsaved |= archive.trouble().isPresent();
      commit(state);
    }
  }

  private void log(String sensor, String event, String user, String detail) {
    unsaved = true;
    String line =
        monitor
            + (sensor.isEmpty() ? "" : "/" + sensor)
            + ": "
            + event
            + (user.isEmpty() ? "" : " by " + user)
            + ". "
            + detail;
    String plain = line.replaceAll("\\p{Cntrl}", " ").strip();
    if (event.equals(LINK_LOST)) {
      LOG.warn("{}", plain);
    } else {
      LOG.info("{}", plain);
    }
  }
}
